#pragma once

#include <cstddef>
#include <exception>

namespace fesolve {

/// Below this many numbers, a pass over them ends before other threads would have woken.
inline constexpr std::ptrdiff_t numbers_worth_threads = 100'000;

/// Calls task(i) for each i below count, on all threads if the tasks together pass over enough
/// numbers. An exception that left an OpenMP region would abort, so the earliest task's is thrown
/// afterwards.
template <class Task>
void run_tasks(std::ptrdiff_t count, std::ptrdiff_t numbers, const Task& task) {
  std::exception_ptr failure;
  std::ptrdiff_t failed = count;
#pragma omp parallel for schedule(dynamic) if (count > 1 && numbers > numbers_worth_threads)
  for (std::ptrdiff_t i = 0; i < count; ++i) {
    try {
      task(i);
    } catch (...) {
#pragma omp critical(task_failure)
      if (i < failed) {
        failed = i;
        failure = std::current_exception();
      }
    }
  }
  if (failure) std::rethrow_exception(failure);
}

}  // namespace fesolve
