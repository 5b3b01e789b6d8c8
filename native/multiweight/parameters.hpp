// The tuning of the partitioner for several weights. The values, and what each means, are in
// methods/heuristic/several_weights/parameters.py.
#pragma once

#include <cstdint>

#include "multilevel/context.hpp"

namespace evencut::multiweight {

struct BisectionParameters {
  double vertices_per_part, coarsest_fraction, effort, vertex_slack, stiffness, max_force;
  std::int32_t max_attempts, coarsest_size, starts, passes, min_patience, max_patience;
};

struct AnnealingParameters {
  double effort, hot, cold, max_rise, dense_degree, swing, min_swing, max_force, price_rate,
      max_price, tightening;
  std::int32_t min_sweeps, max_sweeps;
};

struct BalancingParameters {
  double effort, min_work, growth;
  std::int32_t local_rounds, patience, swap_candidates;
};

struct Parameters {
  BisectionParameters bisection;
  AnnealingParameters annealing;
  BalancingParameters balancing;
};

// Coarsening is that of the partitioner for one weight, with its tuning.
struct Context : multilevel::Context {
  const Parameters& tuning;
};

}  // namespace evencut::multiweight
