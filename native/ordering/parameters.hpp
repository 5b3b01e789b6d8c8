// The tuning of an ordering. structure/ordering/parameters.py has the values and their meaning.
#pragma once

namespace evencut::ordering {

struct SeparatorParameters {
  int coarsest_size, growths, max_attempts, vertices_per_attempt;
  double attempt_fraction;
  int min_patience, max_patience;
  double min_side, halo_mass;
  int min_flow_size, flow_rounds;
  double band_depth, band_fraction;
  int runs, min_rerun_size;
};

struct GreedyParameters {
  int max_exact_size;
  double mean_power, degree_price, noise;
};

struct Parameters {
  int leaf_size;
  double greedy_margin;
  SeparatorParameters separator;
  GreedyParameters greedy;
};

}  // namespace evencut::ordering
