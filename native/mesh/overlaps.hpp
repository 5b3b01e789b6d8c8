// The graphs of a mesh. Both join sets that overlap: cells as sets of nodes, or nodes as sets of
// cells.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "core/graph.hpp"

namespace evencut::mesh {

// Set i holds members[first[i]] up to members[first[i + 1]], in any order and perhaps repeated.
struct Sets {
  std::span<const std::int64_t> first;
  std::span<const Vertex> members;
  Vertex member_count;
};

struct Overlap {
  Vertex common = 1;
  // METIS's rule: it is also enough to share all but one of the members of either set.
  bool all_but_one = false;
};

// Sorted rows, with two arcs for each edge.
struct Adjacency {
  std::vector<Arc> first;
  std::vector<Vertex> heads;
};

// Each returns nothing if there would be more than `max_edges`, which is below 2^30, and throws
// std::invalid_argument if the sets are malformed.
std::optional<Adjacency> dual_graph(const Sets& cells, Overlap overlap, std::int64_t max_edges);
std::optional<Adjacency> nodal_graph(const Sets& cells, std::int64_t max_edges);

}  // namespace evencut::mesh
