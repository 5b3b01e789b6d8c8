// A graph in arrays that belong to someone else, and what needs no more than that.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "core/graph.hpp"

namespace evencut {

// Symmetric compressed sparse rows, without loops or repeats. Empty weights are all 1.
struct GraphView {
  Vertex vertex_count() const { return static_cast<Vertex>(first.size()) - 1; }
  Weight weight_of_arc(Arc a) const { return arc_weight.empty() ? 1 : arc_weight[a]; }
  Weight weight_of_vertex(Vertex v) const { return vertex_weight.empty() ? 1 : vertex_weight[v]; }

  std::span<const Arc> first;
  std::span<const Vertex> head;
  std::span<const Weight> arc_weight, vertex_weight;
};

// Of the edges whose ends are in different parts.
template <class Number>
Weight cut_between_parts(const GraphView& graph, std::span<const Number> parts) {
  Weight cut = 0;
  for (Vertex v = 0; v < graph.vertex_count(); ++v)
    for (Arc a = graph.first[v]; a < graph.first[v + 1]; ++a)
      cut += (parts[v] < parts[graph.head[a]]) * graph.weight_of_arc(a);
  return cut;
}

template <class Number>
std::vector<Weight> loads_of_parts(const GraphView& graph, std::span<const Number> parts,
                                   Part count) {
  std::vector<Weight> loads(count);
  for (Vertex v = 0; v < graph.vertex_count(); ++v) loads.at(parts[v]) += graph.weight_of_vertex(v);
  return loads;
}

// Numbers the components that the edges of positive weight form, in order of their first vertex.
// Nothing, and that soon, if one of them weighs more than `max_weight`.
std::optional<std::vector<Vertex>> held_components(const GraphView& graph, Weight max_weight);

// The standard deviation of the positive degrees over their mean. None counts as more than
// `max_ratio` means.
double degree_variation(const GraphView& graph, double max_ratio);

}  // namespace evencut
