#include "spectral/curvature.hpp"

#include <algorithm>
#include <utility>
#include <vector>

namespace evencut {
namespace {

// Couples a random walk's steps from x and from y, greedily. Steps that meet gain their weight,
// steps to adjacent vertices gain nothing, and a step without a partner loses its weight.
// `spare` is zero before and after.
Weight curvature(const Graph& graph, Arc edge, std::vector<Weight>& spare, Work& work) {
  const Vertex x = graph.tail(edge), y = graph.head[edge];
  Weight gain = 2 * graph.arc_weight[edge];
  for (Arc a : graph.arcs(y)) spare[graph.head[a]] = graph.arc_weight[a];
  spare[x] = 0;
  // A negative spare weight is x's.
  for (Arc a : graph.arcs(x)) {
    if (a == edge) continue;
    Weight& other = spare[graph.head[a]];
    gain += std::min(other, graph.arc_weight[a]);
    other -= graph.arc_weight[a];
  }
  for (Arc a : graph.arcs(x)) {
    const Vertex u = graph.head[a];
    if (spare[u] >= 0) continue;
    for (Arc b = graph.first[u]; b < graph.first[u + 1] && spare[u] < 0; ++b, ++work) {
      Weight& other = spare[graph.head[b]];
      if (other <= 0) continue;
      const Weight paired = std::min(other, -spare[u]);
      other -= paired;
      spare[u] += paired;
    }
    gain += std::exchange(spare[u], 0);
  }
  for (Arc a : graph.arcs(y)) gain -= std::exchange(spare[graph.head[a]], 0);
  work += graph.degree(x) + graph.degree(y);
  return gain;
}

}  // namespace

Curvature least_curvature(const Graph& graph, Vertex first, Weight least, Work budget,
                          const Control& control) {
  std::vector<Weight> spare(graph.vertex_weight.size());
  Work work = 0;
  Vertex x = first;
  for (; x < graph.vertex_count() && least > 0 && work <= budget; ++x) {
    for (Arc a : graph.arcs(x)) {
      if (control.stopped()) return {least, x, work};
      if (least > 0 && graph.head[a] > x) least = std::min(least, curvature(graph, a, spare, work));
    }
  }
  return {least, x, work};
}

}  // namespace evencut
