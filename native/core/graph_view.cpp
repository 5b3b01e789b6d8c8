#include "core/graph_view.hpp"

#include <algorithm>
#include <cmath>

namespace evencut {

std::optional<std::vector<Vertex>> held_components(const GraphView& graph, Weight max_weight) {
  std::vector<Vertex> component(graph.vertex_count(), -1), stack;
  Vertex count = 0;
  for (Vertex root = 0; root < graph.vertex_count(); ++root) {
    if (component[root] >= 0) continue;
    component[root] = count;
    Weight weight = 0;
    for (stack.push_back(root); !stack.empty();) {
      const Vertex v = stack.back();
      stack.pop_back();
      if ((weight += graph.weight_of_vertex(v)) > max_weight) return std::nullopt;
      for (Arc a = graph.first[v]; a < graph.first[v + 1]; ++a)
        if (const Vertex u = graph.head[a]; component[u] < 0 && graph.weight_of_arc(a) > 0)
          component[u] = count, stack.push_back(u);
    }
    ++count;
  }
  return component;
}

double degree_variation(const GraphView& graph, double max_ratio) {
  Vertex count = 0;
  for (Vertex v = 0; v < graph.vertex_count(); ++v) count += graph.first[v + 1] > graph.first[v];
  if (count == 0) return 0;
  const double mean = static_cast<double>(graph.head.size()) / count;
  const auto max_degree = static_cast<Weight>(max_ratio * mean);
  Weight squares = 0;
  for (Vertex v = 0; v < graph.vertex_count(); ++v) {
    const Weight degree = std::min<Weight>(graph.first[v + 1] - graph.first[v], max_degree);
    squares += degree * degree;
  }
  return std::sqrt(std::max(static_cast<double>(squares) / count / (mean * mean) - 1, 0.0));
}

}  // namespace evencut
