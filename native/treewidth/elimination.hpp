// Elimination orders. Eliminating a vertex joins its remaining neighbours to each other; with them
// it forms a bag of a tree decomposition.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/control.hpp"
#include "core/graph.hpp"

namespace evencut {

// Takes a vertex of least degree while that is at most `max_degree` and there is no stop.
// The vertices that are left follow in any order.
std::vector<Vertex> least_degree_order(const Graph& graph, std::int32_t max_degree,
                                       const Control& control);

// The place of each vertex in the order; throws std::invalid_argument unless it is a permutation.
std::vector<Vertex> places_in(const Graph& graph, std::span<const Vertex> order);

// The remaining neighbours of each vertex at its turn, as places in the order, in compressed rows.
struct Bags {
  std::vector<std::int64_t> first;
  std::vector<Vertex> later;
};

// The rows end early, with the first that is longer than `max_width`.
Bags bags_of(const Graph& graph, std::span<const Vertex> order, std::int32_t max_width);

}  // namespace evencut
