// Deals strands out to sets, so that each set gets an even share of every region of the graph.
// It affects speed only, never correctness.
#pragma once

#include <vector>

#include "strands.hpp"

namespace evencut {

// On a stop, some strands are left out.
std::vector<std::vector<Arc>> deal_evenly(const Graph& graph, std::vector<Strand> strands,
                                          std::size_t set_count, Random& random,
                                          const Control& control);

}  // namespace evencut
