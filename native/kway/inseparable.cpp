#include "kway/inseparable.hpp"

#include <algorithm>
#include <numeric>
#include <queue>
#include <utility>

#include "core/union_find.hpp"

namespace evencut {
namespace {

using Groups = UnionFind<std::vector<Vertex>>;

bool merge(Groups& groups, Vertex u, Vertex v) {
  u = groups.root(u), v = groups.root(v);
  groups.link(u, v);
  return u != v;
}

// Visits next the vertex with the most weight to those visited. When an edge from v raises that of
// u, every cut between v and u weighs at least the new sum. This still holds up to the limit if
// sums beyond it count as equal (Henzinger, Noe and Schulz). Returns the number of merges.
Vertex merge_along_order(const std::vector<WeightedEdge>& edges, Weight limit, Groups& groups) {
  const auto count = static_cast<Vertex>(groups.size());
  std::vector<std::size_t> first(count + 2);
  for (const WeightedEdge& edge : edges) ++first[edge.first + 2], ++first[edge.second + 2];
  std::partial_sum(first.begin(), first.end(), first.begin());
  std::vector<std::pair<Vertex, Weight>> arcs(2 * edges.size());
  for (auto [u, v, weight] : edges)
    arcs[first[u + 1]++] = {v, weight}, arcs[first[v + 1]++] = {u, weight};

  constexpr Weight kVisited = -1;
  std::vector<Weight> attachment(count);
  std::priority_queue<std::pair<Weight, Vertex>> queue;
  Vertex merges = 0;
  for (Vertex start = 0; start < count; ++start) {
    if (attachment[start] == kVisited || first[start] == first[start + 1]) continue;
    for (queue.emplace(0, start); !queue.empty();) {
      const Vertex v = queue.top().second;
      queue.pop();
      if (std::exchange(attachment[v], kVisited) == kVisited) continue;
      for (std::size_t i = first[v]; i < first[v + 1]; ++i) {
        const auto [u, weight] = arcs[i];
        if (attachment[u] == kVisited || attachment[u] > limit) continue;
        attachment[u] = std::min(attachment[u] + weight, limit + 1);
        if (attachment[u] > limit) merges += merge(groups, u, v);
        queue.emplace(attachment[u], u);
      }
    }
  }
  return merges;
}

}  // namespace

std::vector<Vertex> inseparable_groups(Vertex vertex_count, std::vector<WeightedEdge> edges,
                                       Weight limit, float min_shrinkage, Work& work) {
  Groups groups{std::vector<Vertex>(vertex_count)};
  Vertex left = vertex_count;
  for (auto [u, v, weight] : edges)
    if (weight > limit) left -= merge(groups, u, v);
  for (bool is_worthwhile = true; is_worthwhile;) {
    for (auto& [u, v, weight] : edges) u = groups.root(u), v = groups.root(v);
    std::erase_if(edges, [](auto edge) { return edge.first == edge.second || edge.weight == 0; });
    const Vertex merges = merge_along_order(edges, limit, groups);
    is_worthwhile = merges > min_shrinkage * static_cast<float>(left);
    left -= merges;
    work += vertex_count + 10 * std::ssize(edges);
  }
  std::vector<Vertex> leader(vertex_count);
  for (Vertex v = 0; v < vertex_count; ++v) leader[v] = groups.root(v);
  return leader;
}

}  // namespace evencut
