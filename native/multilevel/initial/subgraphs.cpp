#include "multilevel/initial/subgraphs.hpp"

#include <numeric>

namespace evencut::multilevel {
namespace {

std::vector<Vertex> order_from(const Level& level, Vertex source) {
  std::vector<Vertex> order;
  std::vector<char> seen(level.vertex_count);
  const auto visit = [&](Vertex v, EdgeWeight = 0) {
    if (!seen[v]) seen[v] = true, order.push_back(v);
  };
  std::size_t next = 0;
  for (Vertex i = 0; i < level.vertex_count; ++i)
    for (visit((source + i) % level.vertex_count); next < order.size(); ++next)
      level.for_neighbours(order[next], visit);
  return order;
}

}  // namespace

Subgraphs::Subgraphs(const Level& level, const Part* parts, Part part_count)
    : level_(level),
      start_(part_count + 1),
      members_(level.vertex_count),
      place_(level.vertex_count) {
  for (Vertex v = 0; v < level.vertex_count; ++v) ++start_[parts[v]];
  std::partial_sum(start_.begin(), start_.end(), start_.begin());
  for (Vertex v = level.vertex_count; v-- > 0;) members_[place_[v] = --start_[parts[v]]] = v;
}

Level Subgraphs::extract(Part part) const {
  const Vertex begin = start_[part], count = start_[part + 1] - begin;
  Arc arcs = 0;
  for (Vertex v : members(part)) arcs += level_.degree(v);
  Level graph;
  graph.allocate(count, arcs, level_.pinned);
  arcs = 0;
  for (Vertex i = 0; i < count; ++i) {
    const Vertex v = members_[begin + i];
    level_.for_neighbours(v, [&](Vertex u, EdgeWeight weight) {
      const Vertex head = place_[u] - begin;
      graph.own.head[arcs] = head, graph.own.edge_weight[arcs] = weight;
      arcs += (head >= 0) & (head < count);
    });
    graph.own.first[i + 1] = arcs;
    graph.total_weight += graph.own.vertex_weight[i] = level_.weight(v);
    if (level_.pinned) graph.own.pinned[i] = level_.pinned[v];
  }
  return graph;
}

std::vector<Vertex> order_from_the_rim(const Level& level) {
  return level.vertex_count ? order_from(level, order_from(level, 0).back())
                            : std::vector<Vertex>{};
}

}  // namespace evencut::multilevel
