// The tuning of the search for many parts. src/evencut/methods/branch/kway_parameters.py has the
// values and explains them. None of them decides whether a bound is valid.
#pragma once

#include <cstdint>

namespace evencut {

struct KwayParameters {
  float edge_penalty, vertex_penalty, exclusion_penalty, pressure_penalty, load_penalty,
      over_relaxation;
  std::int32_t iterations_per_check, min_iterations, max_iterations;
  float gap_per_slack, min_gap;
  std::int32_t max_width;
  float max_fill;
  float min_shrinkage, min_round_shrinkage;
  std::int32_t candidates, probe_phases;
  float probe_price, probe_floor, onward_fraction, min_doubt, stray_doubt;
  std::int64_t max_warm_start_bytes;
};

}  // namespace evencut
