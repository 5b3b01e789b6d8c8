// Deep multilevel partitioning: coarsen, split into ever more blocks while the levels grow finer,
// refine on each, and balance exactly at the end.
#pragma once

#include <span>
#include <vector>

#include "core/graph_view.hpp"
#include "multilevel/level.hpp"
#include "multilevel/parameters.hpp"

namespace evencut::multilevel {

struct Request {
  GraphView graph;
  PartLimits limits;
  std::span<const Part> pinned;  // empty, or for each vertex its part or kNoPart
  std::span<const Part> start;   // empty, or a partition to improve by a V-cycle
  std::uint64_t seed = 0;
  int threads = 1;
};

struct Outcome {
  std::vector<Part> parts;
  bool is_balanced = false;
  Work work = 0;
};

// Always keeps the pins. Keeps the limits too if it can, which it can if every weight is 0 or 1 and
// any partition does. After a stop it finishes in a hurry. The threads do not change the outcome.
Outcome partition(const Request& request, const Parameters& parameters, const Control& control);

}  // namespace evencut::multilevel
