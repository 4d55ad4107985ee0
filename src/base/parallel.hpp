#pragma once

#include <algorithm>
#include <cstddef>
#include <exception>
#include <span>
#include <vector>

namespace fesolve {

/// Below this many numbers, a pass over them ends before other threads would have woken.
inline constexpr std::ptrdiff_t numbers_worth_threads = 100'000;

/// Calls task(i) for each i below count, and returns what each threw, if anything: an exception
/// that left an OpenMP region would abort.
template <class Task>
[[nodiscard]] std::vector<std::exception_ptr> try_tasks(std::ptrdiff_t count, const Task& task,
                                                        bool threaded = true) {
  std::vector<std::exception_ptr> failures(count);
#pragma omp parallel for schedule(dynamic) if (threaded && count > 1)
  for (std::ptrdiff_t i = 0; i < count; ++i) {
    try {
      task(i);
    } catch (...) {
      failures[i] = std::current_exception();
    }
  }
  return failures;
}

inline void rethrow_first(std::span<const std::exception_ptr> failures) {
  for (const std::exception_ptr& failure : failures)
    if (failure) std::rethrow_exception(failure);
}

/// Calls task(i) for each i below count, on all threads if the tasks together pass over enough
/// numbers. Fails as the earliest task does.
template <class Task>
void run_tasks(std::ptrdiff_t count, std::ptrdiff_t numbers, const Task& task) {
  rethrow_first(try_tasks(count, task, numbers > numbers_worth_threads));
}

/// The same, with task(first, size) for each batch of at most `most` items.
template <class Task>
void run_batches(std::ptrdiff_t count, std::ptrdiff_t most, std::ptrdiff_t numbers,
                 const Task& task) {
  run_tasks((count + most - 1) / most, numbers,
            [&](std::ptrdiff_t i) { task(i * most, std::min(most, count - i * most)); });
}

}  // namespace fesolve
