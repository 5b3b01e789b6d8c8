// Simulated annealing of the boundary, with the limits on weight as springs that tighten.
#pragma once

#include <cstdint>

#include "core/control.hpp"
#include "multilevel/partition.hpp"

namespace evencut {

// Each pair of values is passed through geometrically, as the budget is spent.
struct Cooling {
  double budget;  // of work
  // The temperature, as a share of a typical boundary vertex's edge weight.
  double hot, cold;
  // How far a part's weight swings past its limits, in typical vertex weights.
  double loose, tight;
  // Whether to end at the best (excess, cut) that was seen, the start included, or at the last.
  bool keep_best;
  // See `Annealing` in methods/heuristic/parameters.py.
  std::int32_t min_sweeps, max_sweeps_per_vertex;
  double shift_rate;
  Work convoy_work;
};

// Pinned vertices stay. If parts are to be connected, none gains a piece, unless it was empty.
void anneal(Partition& partition, const Cooling& cooling, std::uint64_t seed,
            const Control& control);

}  // namespace evencut
