// The loads that a table state can reach at each cost, as intervals. With unit weights a few
// intervals stand for thousands of loads; with large weights they are a sparse list.
#pragma once

#include <vector>

#include "core/graph.hpp"

namespace evencut {

// Each load from `low` to `high` can be had at this cost.
struct Run {
  Weight cost, low, high;
};

// Sorts by cost and load, and merges what touches. If `cheaper_counts`, a run may also cover
// loads that cost less, and one that adds no load to the cheaper runs is dropped.
void compact(std::vector<Run>& runs, bool cheaper_counts);

}  // namespace evencut
