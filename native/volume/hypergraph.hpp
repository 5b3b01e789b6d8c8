// The communication volume as a hypergraph's connectivity, which contraction keeps exact.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/graph_view.hpp"

namespace evencut::volume {

using Net = std::int32_t;

// Lists of numbers, one after another.
struct Lists {
  std::int32_t count() const { return static_cast<std::int32_t>(first.size()) - 1; }
  std::span<const std::int32_t> operator[](std::int32_t list) const {
    return {items.data() + first[list], first[list + 1] - first[list]};
  }

  std::vector<std::size_t> first{0};
  std::vector<std::int32_t> items;
};

// A net costs its weight for each part but one that has some of its pins.
struct Hypergraph {
  Lists pins;  // of each net
  Lists nets;  // of each vertex
  std::vector<Weight> weight;
};

// A net for each vertex: itself and its neighbours, with its size as the weight. No sizes are
// all 1.
Hypergraph neighbourhoods(const GraphView& graph, std::span<const Weight> sizes);

// Merges each group, numbered from 0, into a vertex. Nets of one pin go, and equal nets are merged.
Hypergraph contract(const Hypergraph& fine, std::span<const Vertex> group);

// For each vertex, how many parts other than its own hold a neighbour. Parts are below `count`.
std::vector<Weight> other_parts(const GraphView& graph, std::span<const Part> parts, Part count);

}  // namespace evencut::volume
