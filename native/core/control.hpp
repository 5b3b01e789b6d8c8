// What the threads of one solve share while they run without the GIL.
#pragma once

#include <atomic>
#include <cstdint>

#include "core/graph.hpp"

namespace evencut {

// Arcs and vertices visited. Unlike seconds, it is the same in every run.
using Work = std::int64_t;

class Control {
 public:
  void stop() { stopped_.store(true, std::memory_order_relaxed); }
  bool stopped() const { return stopped_.load(std::memory_order_relaxed); }

  // Only a cut below the cutoff is still of interest.
  Weight cutoff() const { return cutoff_.load(std::memory_order_relaxed); }
  void lower_cutoff(Weight value) {
    Weight current = cutoff();
    while (value < current && !cutoff_.compare_exchange_weak(current, value)) {
    }
  }

 private:
  std::atomic<bool> stopped_ = false;
  std::atomic<Weight> cutoff_ = kMaxTotalWeight + 1;
};

}  // namespace evencut
