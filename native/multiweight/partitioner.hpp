// Multilevel partitioning where each vertex has several weights, and each part limits for each.
#pragma once

#include "multilevel/partitioner.hpp"
#include "multiweight/split.hpp"

namespace evencut::multiweight {

struct Request {
  GraphView graph;
  std::span<const Weight> weights;  // a row for each vertex
  Limits limits;
  std::span<const Part> pinned;  // empty, or for each vertex its part or kNoPart
  std::span<const Part> start;   // empty, or a partition to improve by a V-cycle
  std::span<const Part> mate;    // empty, or another whose cut that cycle leaves open too
  bool connected = false;
  std::uint64_t seed = 0;
  int threads = 1;
};

// Always keeps the pins. The outcome counts as balanced only if its parts are also connected, where
// that is asked for. The threads do not change it.
multilevel::Outcome partition(const Request& request, const multilevel::Parameters& coarsening,
                              const Parameters& parameters, const Control& control);

}  // namespace evencut::multiweight
