#include "branch/chains.hpp"

namespace evencut {

std::vector<Arc> chain_arcs(const Graph& graph, Weight limit) {
  std::vector<char> is_free_link(graph.vertex_count());
  for (Vertex v : graph.vertices()) {
    const Arc a = graph.first[v];
    is_free_link[v] = graph.degree(v) == 1 ||
                      (graph.degree(v) == 2 && graph.arc_weight[a] == graph.arc_weight[a + 1]);
  }
  std::vector<Arc> arcs;
  std::vector<Vertex> group;
  for (Vertex start : graph.vertices()) {
    if (!is_free_link[start]) continue;
    is_free_link[start] = false;
    Weight weight = graph.vertex_weight[start];
    group.assign(1, start);
    for (std::size_t i = 0; i < group.size(); ++i) {
      for (Arc a : graph.arcs(group[i])) {
        const Vertex v = graph.head[a];
        if (!is_free_link[v] || weight + graph.vertex_weight[v] > limit) continue;
        is_free_link[v] = false;
        weight += graph.vertex_weight[v];
        group.push_back(v);
        arcs.push_back(a);
      }
    }
  }
  return arcs;
}

}  // namespace evencut
