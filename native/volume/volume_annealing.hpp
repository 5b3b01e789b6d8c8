// Lowers the volume by Metropolis sweeps over the boundary, with springs on the parts' limits.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/control.hpp"
#include "multilevel/partition.hpp"
#include "volume/hypergraph.hpp"

namespace evencut::volume {

// methods/heuristic/volume/parameters.py says what each means.
struct Schedule {
  double budget, hot, cold, loose, tight, leaps, price_rate;
  std::int32_t min_sweeps, max_sweeps, balancing_sweeps, greedy_sweeps, convoy_work;
};

struct Request {
  const Hypergraph& hypergraph;
  GraphView graph;  // on the same vertices: it says which parts a vertex is beside
  // Each vertex has the same number of weights, one after another, and each part as many limits.
  std::span<const Weight> weights, minimums, capacities;
  Part part_count;
  std::span<const Part> pinned;  // empty, or for each vertex its part or kNoPart
  std::span<const Part> start;
  std::span<const double> prices;  // of a unit of weight, for each limit: from a coarser level
  Partition* connected;            // null, or the start, whose parts are then to gain no piece
};

struct Outcome {
  std::vector<Part> parts;
  std::vector<double> prices;
  Weight volume = 0;
  bool is_balanced = false;
  Work work = 0;
};

// With balancing sweeps, it returns the best balanced partition that a sweep ended in, unless the
// last one has less volume.
Outcome anneal(const Request& request, const Schedule& schedule, std::uint64_t seed,
               const Control& control);

}  // namespace evencut::volume
