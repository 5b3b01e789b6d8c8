#include "treewidth/least_fill.hpp"

#include <algorithm>
#include <functional>
#include <iterator>
#include <queue>
#include <utility>

namespace evencut {

std::vector<Vertex> least_fill_order(const Graph& graph, std::int32_t max_degree, double noise,
                                     Random& random) {
  constexpr double kNotQueued = -1, kGone = -2;
  std::vector<std::vector<Vertex>> around(graph.vertex_count());  // each is sorted
  std::vector<double> factor, score(around.size(), kNotQueued);
  for (Vertex v : graph.vertices()) {
    for (Arc a : graph.arcs(v)) around[v].push_back(graph.head[a]);
    std::ranges::sort(around[v]);
    factor.push_back(1 + noise * random.below(1 << 20) / (1 << 20));
  }
  using Entry = std::pair<double, Vertex>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
  const auto rate = [&](Vertex v) {
    score[v] = kNotQueued;
    if (std::ssize(around[v]) > max_degree) return;
    double fill = 0.1 * static_cast<double>(around[v].size());  // the degree breaks ties
    for (Vertex a : around[v])
      for (Vertex b : around[v]) fill += a < b && !std::ranges::binary_search(around[a], b);
    queue.emplace(score[v] = fill * factor[v], v);
  };
  for (Vertex v : graph.vertices()) rate(v);

  std::vector<Vertex> order, changed;
  while (!queue.empty()) {
    const auto [queued_score, v] = queue.top();
    queue.pop();
    if (score[v] != queued_score) continue;
    score[v] = kGone;
    order.push_back(v);
    changed = around[v];
    for (Vertex a : around[v]) around[a].erase(std::ranges::lower_bound(around[a], v));
    for (Vertex a : around[v]) {
      for (Vertex b : around[v]) {
        const auto place = std::ranges::lower_bound(around[a], b);
        if (a == b || (place != around[a].end() && *place == b)) continue;
        around[a].insert(place, b);
        if (a < b) std::ranges::set_intersection(around[a], around[b], std::back_inserter(changed));
      }
    }
    std::ranges::sort(changed);
    changed.erase(std::unique(changed.begin(), changed.end()), changed.end());
    for (Vertex u : changed) rate(u);
  }
  for (Vertex v : graph.vertices())
    if (score[v] != kGone) order.push_back(v);
  return order;
}

}  // namespace evencut
