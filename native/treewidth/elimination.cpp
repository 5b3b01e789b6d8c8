#include "treewidth/elimination.hpp"

#include <algorithm>
#include <functional>
#include <queue>
#include <stdexcept>
#include <unordered_set>
#include <utility>

namespace evencut {

std::vector<Vertex> least_degree_order(const Graph& graph, std::int32_t max_degree,
                                       const Control& control) {
  // Eliminated vertices stay in the lists of their neighbours, so that a hub costs nothing extra.
  std::vector<Vertex> sorted_heads = graph.head, order, neighbours;
  std::vector<std::vector<Vertex>> added(graph.vertex_count());
  std::unordered_set<std::int64_t> added_edges;
  std::vector<std::int32_t> degree(graph.vertex_count());
  constexpr std::int32_t kGone = -1;
  using Entry = std::pair<std::int32_t, Vertex>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
  const auto row = [&](Vertex v) {
    return std::span(sorted_heads).subspan(graph.first[v], graph.degree(v));
  };
  for (Vertex v : graph.vertices()) {
    std::ranges::sort(row(v));
    queue.emplace(degree[v] = graph.degree(v), v);
  }
  while (!queue.empty() && queue.top().first <= max_degree && !control.stopped()) {
    const auto [queued_degree, v] = queue.top();
    queue.pop();
    if (degree[v] != queued_degree) continue;
    degree[v] = kGone;
    order.push_back(v);
    neighbours = std::move(added[v]);
    neighbours.insert(neighbours.end(), row(v).begin(), row(v).end());
    std::erase_if(neighbours, [&](Vertex u) { return degree[u] == kGone; });
    for (Vertex a : neighbours) {
      for (Vertex b : neighbours) {
        if (a >= b || std::ranges::binary_search(row(a), b) ||
            !added_edges.insert(std::int64_t{a} << 32 | b).second)
          continue;
        added[a].push_back(b);
        added[b].push_back(a);
        ++degree[a];
        ++degree[b];
      }
    }
    for (Vertex u : neighbours) queue.emplace(--degree[u], u);
  }
  for (Vertex v : graph.vertices())
    if (degree[v] != kGone) order.push_back(v);
  return order;
}

std::vector<Vertex> places_in(const Graph& graph, std::span<const Vertex> order) {
  std::vector<Vertex> place(graph.vertex_count(), -1);
  bool valid = order.size() == place.size();
  for (Vertex i = 0; valid && i < graph.vertex_count(); ++i)
    valid =
        order[i] >= 0 && order[i] < graph.vertex_count() && std::exchange(place[order[i]], i) < 0;
  if (!valid) throw std::invalid_argument("an order must hold each vertex once");
  return place;
}

Bags bags_of(const Graph& graph, std::span<const Vertex> order, std::int32_t max_width) {
  const std::vector<Vertex> place = places_in(graph, order);
  // A bag passes its later vertices on to the first of them, its parent.
  std::vector<Vertex> first_child(place.size(), -1), next_child(place.size()),
      seen_at(place.size(), -1);
  Bags bags{{0}, {}};
  for (Vertex i : graph.vertices()) {
    const auto add = [&](Vertex other) {
      if (other > i && std::exchange(seen_at[other], i) != i) bags.later.push_back(other);
    };
    for (Arc a : graph.arcs(order[i])) add(place[graph.head[a]]);
    for (Vertex child = first_child[i]; child >= 0; child = next_child[child])
      for (std::int64_t k = bags.first[child]; k < bags.first[child + 1]; ++k) add(bags.later[k]);
    bags.first.push_back(std::ssize(bags.later));
    const std::span row = std::span(bags.later).subspan(bags.first[i]);
    if (std::ssize(row) > max_width) break;
    std::ranges::sort(row);
    if (!row.empty()) next_child[i] = std::exchange(first_child[row.front()], i);
  }
  return bags;
}

}  // namespace evencut
