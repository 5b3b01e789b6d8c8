// The edge lengths that steer the tree packing. They affect its strength, and never its validity.
#pragma once

#include <algorithm>
#include <atomic>
#include <cmath>
#include <span>

#include "bounds/tree_packing_graph.hpp"

namespace evencut {

// A length is the square of a level between 0 and 1. Flow raises an edge's level, and all levels
// sink as the clock runs. Threads share the marks without locks: a lost update is only noise.
class EdgeLengths {
 public:
  EdgeLengths(std::span<std::atomic<float>> marks, float clock)
      : marks_(marks.data()), clock_(clock) {}

  float level(Edge e) const {
    const float above = marks_[e].load(std::memory_order_relaxed) - clock_;
    return 0.5f * (above + std::abs(above));  // compilers would branch on a maximum
  }
  float length(Edge e) const { return level(e) * level(e); }
  void set_level(Edge e, float level) const {
    marks_[e].store(clock_ + level, std::memory_order_relaxed);
  }
  void set_length(Edge e, double length) const {
    set_level(e, static_cast<float>(std::sqrt(std::min(1.0, length))));
  }

 private:
  std::atomic<float>* marks_;
  float clock_;
};

}  // namespace evencut
