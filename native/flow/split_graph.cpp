#include "flow/split_graph.hpp"

#include <algorithm>
#include <limits>
#include <stdexcept>

namespace evencut {

Graph split_vertices(const Graph& graph, std::span<const bool> kept, Weight target) {
  const std::int64_t arc_count = 2 * (std::int64_t{graph.arc_count()} + graph.vertex_count());
  if (std::ssize(kept) != graph.vertex_count() || graph.is_split || target < 1 ||
      target > kMaxTotalWeight || graph.total_vertex_weight > kMaxTotalWeight / 2 ||
      arc_count >= std::numeric_limits<Arc>::max())
    throw std::invalid_argument("the graph cannot be split");
  // Each node's first arc leads to its other half, and the rest follow the vertex's own arcs.
  const auto first_arc = [&](Vertex v, int half) {
    return 2 * (graph.first[v] + v) + half * (graph.degree(v) + 1);
  };
  Graph split;
  split.is_split = true;
  const auto add_arc = [&](Vertex head, Arc reverse, Weight weight) {
    split.head.push_back(head);
    split.reverse.push_back(reverse);
    split.arc_weight.push_back(weight);
  };
  for (Vertex v : graph.vertices()) {
    const Weight cost = kept[v] ? target : std::min(target, graph.vertex_weight[v]);
    for (int half : {0, 1}) {
      split.first.push_back(first_arc(v, half));
      split.vertex_weight.push_back(graph.vertex_weight[v]);
      add_arc(2 * v + 1 - half, first_arc(v, 1 - half), half ? target : cost);
      for (Arc a : graph.arcs(v)) {
        const Vertex u = graph.head[a];
        add_arc(2 * u + 1 - half, first_arc(u, 1 - half) + 1 + graph.reverse[a] - graph.first[u],
                half ? target : 0);
      }
    }
  }
  split.first.push_back(static_cast<Arc>(arc_count));
  split.total_vertex_weight = 2 * graph.total_vertex_weight;
  split.total_edge_weight = std::min(graph.total_vertex_weight, target - 1);
  return split;
}

}  // namespace evencut
