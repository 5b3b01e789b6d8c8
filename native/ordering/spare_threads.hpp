// Parallel loops that may be nested: each borrows the threads that are idle when it starts.
#pragma once

#include "core/thread_pool.hpp"

namespace evencut::ordering {

class SpareThreads {
 public:
  explicit SpareThreads(int threads) : idle_(threads - 1) {}

  // `size` is that of the graph that the tasks work on.
  void for_each(std::int32_t count, std::int32_t size, const std::function<void(int)>& task) {
    const int borrowed = size < kMinSize ? 0 : std::min(idle_.load(), count - 1);
    if (borrowed <= 0) {
      for (int index = 0; index < count; ++index) task(index);
      return;
    }
    // A thread counts as busy only inside a task, so one that waits for the others is replaced.
    ++idle_;
    ThreadPool(1 + borrowed).for_each(count, [&](std::int32_t index, int) {
      --idle_;
      task(index);
      ++idle_;
    });
    --idle_;
  }

 private:
  static constexpr std::int32_t kMinSize = 1000;  // below it, starting a thread does not pay
  std::atomic<int> idle_;
};

}  // namespace evencut::ordering
