#include "kway/quotient.hpp"

#include <algorithm>

#include "treewidth/elimination.hpp"

namespace evencut {

Quotient::Quotient(const Graph& searched, std::int32_t max_width, const Control& control)
    : free_count(searched.vertex_count()),
      group_of(places_in(searched, least_degree_order(searched, max_width, control))) {
  graph = contract(searched, group_of);
  list_members_and_edges();
}

// A group takes the place of its last vertex. For a connected group, that widens no bag.
Quotient::Quotient(const Quotient& finer, const std::vector<Vertex>& leader, const Domains& domains)
    : group_of(finer.group_of) {
  std::vector<Vertex> last(leader.size()), merged(leader.size());
  for (Vertex v : finer.graph.vertices()) last[leader[v]] = v;
  const auto part_of = [&](Vertex v) { return domains.part(finer.member[v]); };
  for (Vertex v : finer.graph.vertices())
    if (part_of(v) == kUnplaced && last[leader[v]] == v) merged[v] = free_count++;
  std::vector<Vertex> terminal(domains.part_count(), -1);
  Vertex count = free_count;
  for (Vertex v : finer.graph.vertices()) {
    const Part part = part_of(v);
    if (part != kUnplaced && terminal[part] < 0) terminal[part] = count++;
    merged[v] = part == kUnplaced ? merged[last[leader[v]]] : terminal[part];
  }
  for (Vertex& group : group_of) group = merged[group];
  graph = contract(finer.graph, merged);
  list_members_and_edges();
}

void Quotient::list_members_and_edges() {
  member.resize(graph.vertex_count());
  for (Vertex v = 0; v < std::ssize(group_of); ++v) member[group_of[v]] = v;
  edges.reserve(graph.arc_count() / 2), arc_of_edge.reserve(graph.arc_count() / 2);
  for (Vertex v : graph.vertices())
    for (Arc a : graph.arcs(v))
      if (graph.head[a] > v) edges.push_back({v, graph.head[a]}), arc_of_edge.push_back(a);
}

bool share_domains(const Quotient& quotient, const std::vector<Vertex>& leader, Weight cutoff,
                   Domains& domains) {
  std::vector<Weight> weight(leader.size());
  for (Vertex group : quotient.graph.vertices())
    weight[leader[group]] += quotient.graph.vertex_weight[group];
  const Part parts = domains.part_count();
  for (;;) {
    if (!domains.propagate(cutoff)) return false;
    const std::size_t changes = domains.change_count();
    for (Vertex v : domains.graph().vertices()) {
      const Vertex first = quotient.member[leader[quotient.group_of[v]]];
      const bool is_settled =
          domains.part(v) != kUnplaced && domains.part(v) == domains.part(first);
      if (is_settled || (domains.choices(v) == parts && domains.choices(first) == parts)) continue;
      for (Part part = 0; part < parts; ++part)
        if (domains.allows(v, part) != domains.allows(first, part))
          domains.exclude(v, part), domains.exclude(first, part);
    }
    if (!domains.propagate(cutoff)) return false;
    if (domains.change_count() > changes) continue;
    // Only now is a group placed whole or not at all.
    for (Vertex group : quotient.graph.vertices())
      for (Part part = 0; part < parts && leader[group] == group; ++part)
        if (const Vertex first = quotient.member[group];
            weight[group] > domains.room(part) && domains.part(first) == kUnplaced)
          domains.exclude(first, part);
    if (domains.change_count() == changes) return true;
  }
}

}  // namespace evencut
