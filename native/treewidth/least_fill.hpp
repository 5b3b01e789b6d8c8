// An elimination order that is slower to find than that of least degree, and usually narrower.
#pragma once

#include <cstdint>
#include <vector>

#include "core/graph.hpp"
#include "core/random.hpp"

namespace evencut {

// Takes a vertex that adds about the fewest edges, among those of at most `max_degree`. Each count
// gets a random factor between 1 and 1 + `noise`. The vertices that are left follow in any order.
std::vector<Vertex> least_fill_order(const Graph& graph, std::int32_t max_degree, double noise,
                                     Random& random);

}  // namespace evencut
