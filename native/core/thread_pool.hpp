// Threads for parallel loops that are too short to start threads of their own.
#pragma once

#include <algorithm>
#include <atomic>
#include <condition_variable>
#include <cstdint>
#include <exception>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

namespace evencut {

class ThreadPool {
 public:
  // The calling thread is one of them, so a pool of one starts none.
  explicit ThreadPool(int threads);
  ~ThreadPool();

  int size() const { return static_cast<int>(workers_.size()) + 1; }

  // Calls task(index, thread) for each index below the count, and rethrows what one of them threw.
  template <class Task>
  void for_each(std::int32_t count, Task task) {
    if (count > 1 && !workers_.empty()) return run(count, std::ref(task));
    for (std::int32_t index = 0; index < count; ++index) task(index, 0);
  }

  // Calls task(begin, end, thread) for ranges of the given length that cover [0, count).
  template <class Task>
  void for_ranges(std::int32_t count, std::int32_t length, Task task) {
    for_each(range_count(count, length), [&](std::int32_t index, int thread) {
      const std::int32_t begin = index * length;
      task(begin, begin + std::min(length, count - begin), thread);
    });
  }
  static std::int32_t range_count(std::int32_t count, std::int32_t length) {
    return count / length + (count % length > 0);
  }

 private:
  using Job = std::function<void(std::int32_t, int)>;

  void run(std::int32_t count, const Job& job);
  void take_tasks(int thread);
  void serve(int thread);
  template <class Condition>
  void await(Condition holds);
  void announce();

  std::vector<std::thread> workers_;
  const Job* job_ = nullptr;
  std::int32_t count_ = 0;
  std::atomic<std::int32_t> untaken_ = 0, unfinished_ = 0, generation_ = 0;
  std::atomic<bool> closing_ = false;
  std::mutex lock_;
  std::condition_variable changed_;
  std::exception_ptr failure_;
};

// Keeps what one thread writes off the cache lines of the others.
template <class T>
struct alignas(128) Padded : T {};

}  // namespace evencut
