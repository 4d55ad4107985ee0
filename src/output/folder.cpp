#include "output/folder.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <fstream>
#include <optional>
#include <set>
#include <thread>
#include <vector>

#include "base/parallel.hpp"

namespace fesolve {
namespace {

namespace fs = std::filesystem;

/// Lists the files that fesolve wrote in a folder, which are the only ones that it may remove.
constexpr std::string_view manifest = ".fesolve-files";
constexpr std::string_view draft_prefix = ".fesolve-draft-";

/// An advisory lock on a folder, which the system releases however the process ends.
class FolderLock {
 public:
  /// Gives up in the end: the holder may be the very script that is waiting for this run.
  explicit FolderLock(const fs::path& folder, int patience_ms = 5000)
      : descriptor_(open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC)) {
    for (int waited = 0; descriptor_ >= 0; ++waited) {
      held_ = flock(descriptor_, LOCK_EX | LOCK_NB) == 0;
      if (held_ || errno != EWOULDBLOCK || waited >= patience_ms) return;
      std::this_thread::sleep_for(std::chrono::milliseconds(1));
    }
  }
  FolderLock(const FolderLock&) = delete;
  FolderLock& operator=(const FolderLock&) = delete;
  ~FolderLock() {
    if (descriptor_ >= 0) close(descriptor_);
  }

  [[nodiscard]] bool held() const { return held_; }

 private:
  int descriptor_;
  bool held_ = false;
};

std::vector<std::string> read_manifest(const fs::path& folder) {
  std::vector<std::string> names;
  std::ifstream file(folder / manifest);
  for (std::string name; std::getline(file, name);)
    if (!name.empty() && name.front() != '.' && name.find('/') == std::string::npos)
      names.push_back(name);
  return names;
}

void remove_listed_files(const fs::path& folder) {
  // Last to first, so that the last is never there without the rest.
  for (auto names = read_manifest(folder); !names.empty(); names.pop_back())
    unlink((folder / names.back()).c_str());
}

/// Clears away what killed runs left. A live run holds the lock on its draft.
void remove_abandoned_drafts(const fs::path& place) {
  std::error_code unreadable;
  for (const fs::directory_entry& entry : fs::directory_iterator(place, unreadable))
    if (entry.path().filename().string().starts_with(draft_prefix) && !entry.is_symlink() &&
        FolderLock(entry.path(), 0).held())
      remove_own_folder(entry.path());
}

/// The names in a folder that fesolve did not write.
std::set<std::string> foreign_names(const fs::path& folder) {
  std::set<std::string> names;
  if (!fs::exists(folder)) return names;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder))
    names.insert(entry.path().filename().string());
  for (const std::string& name : read_manifest(folder))
    if (!fs::is_directory(folder / name)) names.erase(name);
  names.erase(std::string{manifest});
  return names;
}

bool can_be_exchanged(const fs::path& folder) {
  if (!fs::exists(folder)) return true;
  // Exchanging the current folder would leave the user's shell in the one that is removed.
  if (fs::equivalent(folder, ".") || !foreign_names(folder).empty()) return false;
  struct statx status {};
  const bool mount_point = statx(AT_FDCWD, folder.c_str(), 0, 0, &status) != 0 ||
                           (status.stx_attributes & STATX_ATTR_MOUNT_ROOT) != 0;
  return !mount_point && access(folder.c_str(), W_OK) == 0 &&
         access(folder.parent_path().c_str(), W_OK) == 0;
}

/// A hidden folder in which the new files are written. What it holds in the end is removed.
class Draft {
 public:
  explicit Draft(const fs::path& place) {
    int attempt = 0;
    do {
      path_ = place / fmt::format("{}{}-{}", draft_prefix, getpid(), attempt++);
    } while (!fs::create_directory(path_));
    lock_.emplace(path_);
  }
  Draft(const Draft&) = delete;
  Draft& operator=(const Draft&) = delete;
  ~Draft() { remove_own_folder(path_); }

  [[nodiscard]] const fs::path& path() const { return path_; }

 private:
  fs::path path_;
  std::optional<FolderLock> lock_;
};

void refuse_to_overwrite(const fs::path& folder, const fs::path& shown,
                         std::span<const FolderFile> files) {
  const std::set<std::string> foreign = foreign_names(folder);
  for (const FolderFile& file : files)
    if (foreign.contains(file.name))
      fail_to_write(shown / file.name,
                    "it exists, and fesolve did not write it; move it, or choose a folder with -o");
}

bool exchange(const fs::path& draft, const fs::path& folder) {
  if (!fs::exists(folder)) {
    fs::rename(draft, folder);
    return true;
  }
  std::error_code unsupported;
  fs::permissions(draft, fs::status(folder).permissions(), unsupported);
  return renameat2(AT_FDCWD, draft.c_str(), AT_FDCWD, folder.c_str(), RENAME_EXCHANGE) == 0;
}

void move_one_by_one(const fs::path& draft, const fs::path& folder,
                     std::span<const FolderFile> files) {
  remove_listed_files(folder);
  fs::rename(draft / manifest, folder / manifest);
  for (const FolderFile& file : files) fs::rename(draft / file.name, folder / file.name);
}

/// Turning numbers into text takes longer than storing it, so files are written side by side.
void write_all(const fs::path& draft, const fs::path& shown, std::span<const FolderFile> files) {
  // Backwards, since the last, results.json, is the largest.
  auto failures = try_tasks(std::ssize(files), [&](std::ptrdiff_t i) {
    const FolderFile& file = files.rbegin()[i];
    write_file(draft / file.name, shown / file.name, file.write);
  });
  std::ranges::reverse(failures);
  rethrow_first(failures);
}

}  // namespace

void remove_own_folder(const fs::path& folder) {
  remove_listed_files(folder);
  if (unlink((folder / manifest).c_str()) == 0 ||
      folder.filename().string().starts_with(draft_prefix))
    rmdir(folder.c_str());
}

void replace_folder(const fs::path& folder, std::span<const FolderFile> files) try {
  fs::path target = fs::weakly_canonical(fs::absolute(folder));
  if (!target.has_filename()) target = target.parent_path();
  const fs::path parent = target.parent_path();
  fs::create_directories(parent);

  // Runs that share a parent folder take turns to look and to rename, but write side by side.
  std::optional<Draft> draft;
  {
    const FolderLock turn(parent);
    remove_abandoned_drafts(parent);
    remove_abandoned_drafts(target);
    refuse_to_overwrite(target, folder, files);
    draft.emplace(can_be_exchanged(target) ? parent : target);
  }
  write_file(draft->path() / manifest, folder, [&](Sink& out) {
    for (const FolderFile& file : files) out << file.name << '\n';
  });
  write_all(draft->path(), folder, files);

  const FolderLock turn(parent);
  refuse_to_overwrite(target, folder, files);
  if (!can_be_exchanged(target) || !exchange(draft->path(), target))
    move_one_by_one(draft->path(), target, files);
  draft.reset();
} catch (const fs::filesystem_error& failure) {
  fail_to_write(folder, failure.code().message());
}

}  // namespace fesolve
