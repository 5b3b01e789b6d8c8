// Finds vertices that no light cut separates, by the maximum adjacency orders of Nagamochi and
// Ibaraki.
#pragma once

#include <vector>

#include "core/control.hpp"
#include "core/graph.hpp"

namespace evencut {

struct WeightedEdge {
  Vertex first, second;
  Weight weight;
};

// A leader for each vertex, from which no cut of at most `limit` separates it. Not every such pair
// is found: it ends with the round that merges less than `min_shrinkage` of the groups. Edges may
// be parallel, and twice the limit must not overflow.
std::vector<Vertex> inseparable_groups(Vertex vertex_count, std::vector<WeightedEdge> edges,
                                       Weight limit, float min_shrinkage, Work& work);

}  // namespace evencut
