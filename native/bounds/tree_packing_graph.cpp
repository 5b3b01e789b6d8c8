#include "bounds/tree_packing_graph.hpp"

#include <algorithm>
#include <bit>
#include <stdexcept>

namespace evencut {
namespace {

constexpr int kCapacityBits = 24;
// The vertices of one patch, whose data fills a few dozen cache lines.
constexpr std::size_t kPatchSize = 64;

// Numbers the component of `start` patch by patch, each a small ball beside an earlier one.
void number_component(const Graph& graph, Vertex start, std::vector<char>& seen,
                      std::vector<Vertex>& order) {
  std::vector<Vertex> seeds{start}, queue;
  for (std::size_t next_seed = 0; next_seed < seeds.size(); ++next_seed) {
    const std::size_t end = order.size() + kPatchSize;
    queue.assign(1, seeds[next_seed]);
    for (std::size_t i = 0; i < queue.size(); ++i) {
      const Vertex v = queue[i];
      if (seen[v]) continue;
      if (order.size() == end) {
        seeds.push_back(v);
        continue;
      }
      seen[v] = true;
      order.push_back(v);
      for (Arc a : graph.arcs(v))
        if (graph.arc_weight[a] > 0 && !seen[graph.head[a]]) queue.push_back(graph.head[a]);
    }
  }
}

}  // namespace

PackingGraph::PackingGraph(const Graph& graph, Weight max_part_weight)
    : first{0}, place(graph.vertex_count(), kLeftOut), edge_of(graph.arc_count(), kLeftOut) {
  if (max_part_weight < 0) throw std::invalid_argument("a part's capacity cannot be negative");
  if (graph.is_split) throw std::invalid_argument("trees cannot be packed in a split graph");
  const int excess_bits =
      static_cast<int>(std::bit_width(static_cast<std::uint64_t>(max_part_weight))) - kCapacityBits;
  spare_bits = std::max(0, -excess_bits);
  dropped_bits = std::max(0, excess_bits);
  const auto scaled = [&](Weight weight) {
    weight = std::min(weight, max_part_weight);
    return static_cast<std::int32_t>(weight >> dropped_bits << spare_bits);
  };
  capacity = scaled(max_part_weight);

  std::vector<char> seen(graph.vertex_count());
  for (Vertex start : graph.vertices()) {
    if (seen[start]) continue;
    const std::size_t begin = original.size();
    number_component(graph, start, seen, original);
    std::int64_t total = 0;
    for (Vertex v : std::span(original).subspan(begin)) total += scaled(graph.vertex_weight[v]);
    if (total <= capacity) {
      original.resize(begin);
    } else {
      parts_filled += static_cast<double>(total) / static_cast<double>(capacity);
    }
  }
  for (Vertex v : original) {
    place[v] = vertex_count();
    demand.push_back(scaled(graph.vertex_weight[v]));
  }
  links.reserve(graph.head.size());
  for (Vertex v : original) {
    for (Arc a : graph.arcs(v)) {
      if (graph.arc_weight[a] == 0) continue;
      if (edge_of[a] == kLeftOut) {
        edge_of[a] = edge_of[graph.reverse[a]] = edge_count();
        edge_weight.push_back(graph.arc_weight[a]);
      }
      links.push_back({place[graph.head[a]], edge_of[a]});
    }
    first.push_back(static_cast<Arc>(links.size()));
  }
}

}  // namespace evencut
