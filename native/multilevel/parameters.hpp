// The tuning of the multilevel partitioner. The values, and what each means, are in
// methods/heuristic/parameters.py.
#pragma once

#include <cstdint>

#include "core/control.hpp"

namespace evencut::multilevel {

struct CoarseningParameters {
  double cluster_growth, weight_offset, last_spread, stalled;
  std::int32_t rounds;
};

struct InitialParameters {
  double vertices_per_block, coarsest_fraction, effort, vertex_slack, min_imbalance;
  std::int32_t first_blocks, max_attempts, bisection_size, growths, fm_passes, min_patience,
      max_patience;
};

struct RefinementParameters {
  double effort, block_effort, hot, cold, max_rise, quenching, dense_degree;
  double swing, min_swing, max_force, price_rate, max_price, min_fill;
  std::int32_t min_sweeps, max_sweeps, hurried_sweeps;
};

struct Parameters {
  // Whether a few vertices hold much of the edges. Then nearly every vertex is near the cut.
  bool has_hubs;
  Work max_hurried_size;
  CoarseningParameters coarsening;
  InitialParameters initial;
  RefinementParameters refinement;
};

}  // namespace evencut::multilevel
