// Turns a balanced separator into a bisection of a directed graph, which the same search solves.
//
// Vertex v becomes two nodes of its weight. Node 2v is on side 1 if v is in B, and node 2v + 1 is
// on side 1 unless v is in A. So v is in the separator exactly if the arc from the first to the
// second is cut, and the sides weigh W + w(A) - w(B) and W + w(B) - w(A). Arcs that weigh the
// target forbid the fourth combination, and any edge between A and B.
#pragma once

#include <span>

#include "core/graph.hpp"

namespace evencut {

constexpr Vertex other_half(Vertex node) { return node ^ 1; }

// Only cuts below the target are separators. Those hold no vertex that is marked in `kept`.
Graph split_vertices(const Graph& graph, std::span<const bool> kept, Weight target);

}  // namespace evencut
