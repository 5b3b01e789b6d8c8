#include "core/thread_pool.hpp"

#include <chrono>
#include <system_error>
#include <utility>

namespace evencut {

// The next loop usually comes sooner than a sleeping thread would wake, so spin first. To yield
// instead would give away whole time slices on a busy machine.
template <class Condition>
void ThreadPool::await(Condition holds) {
  constexpr std::chrono::microseconds kSpinTime(300);
  const auto start = std::chrono::steady_clock::now();
  while (!holds()) {
    if (std::chrono::steady_clock::now() - start < kSpinTime) continue;
    std::unique_lock guard(lock_);
    changed_.wait(guard, holds);
  }
}

void ThreadPool::announce() {
  const std::lock_guard guard(lock_);
  changed_.notify_all();
}

ThreadPool::ThreadPool(int threads) {
  workers_.reserve(std::max(threads - 1, 0));
  try {
    for (int thread = 1; thread < threads; ++thread)
      workers_.emplace_back([this, thread] { serve(thread); });
  } catch (const std::system_error&) {
    // The threads that the system did allow do all the work.
  }
}

ThreadPool::~ThreadPool() {
  closing_ = true;
  ++generation_;
  announce();
  for (std::thread& worker : workers_) worker.join();
}

void ThreadPool::run(std::int32_t count, const Job& job) {
  job_ = &job;
  count_ = count;
  unfinished_ = count;
  untaken_ = count;
  ++generation_;
  announce();
  take_tasks(0);
  // Only tasks are waited for, so a thread that gets no processor holds nothing up.
  await([&] { return unfinished_ == 0; });
  if (failure_) std::rethrow_exception(std::exchange(failure_, nullptr));
}

void ThreadPool::take_tasks(int thread) {
  for (std::int32_t left = untaken_.load(); left > 0;) {
    if (!untaken_.compare_exchange_weak(left, left - 1)) continue;
    try {
      (*job_)(count_ - left, thread);
    } catch (...) {
      const std::lock_guard guard(lock_);
      failure_ = std::current_exception();
    }
    if (--unfinished_ == 0) announce();
    left = untaken_.load();
  }
}

void ThreadPool::serve(int thread) {
  while (true) {
    const std::int32_t seen = generation_.load();
    if (closing_) return;
    take_tasks(thread);
    await([&] { return generation_ != seen; });
  }
}

}  // namespace evencut
