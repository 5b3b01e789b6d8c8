#include "branch/branching.hpp"

#include <algorithm>
#include <cmath>

#include "flow/split_graph.hpp"

namespace evencut {

BranchingRule::BranchingRule(const Graph& graph)
    : graph_(graph),
      distance_(graph.vertex_count()),
      region_weight_(graph.vertex_count()),
      free_degree_(graph.vertex_count()) {
  queue_.reserve(graph.vertex_count());
}

void BranchingRule::measure_distances(const FlowNetwork& network) {
  queue_.clear();
  for (Vertex v : graph_.vertices()) {
    distance_[v] = network.side(v) == kFree ? -1 : 0;
    if (distance_[v] == 0) queue_.push_back(v);
  }
  for (std::size_t i = 0; i < queue_.size(); ++i) {
    for (Arc a : graph_.arcs(queue_[i])) {
      const Vertex u = graph_.head[a];
      if (distance_[u] >= 0) continue;
      distance_[u] = distance_[queue_[i]] + 1;
      queue_.push_back(u);
    }
  }
  const std::int32_t beyond = queue_.empty() ? 1 : distance_[queue_.back()] + 1;
  std::ranges::replace(distance_, -1, beyond);
}

// A region is a connected piece of the free vertices that the relaxation treats alike.
void BranchingRule::weigh_regions(const PackingBound& bound) {
  std::ranges::fill(region_weight_, 0);
  for (Vertex start : graph_.vertices()) {
    if (region_weight_[start] > 0 || bound.network().side(start) != kFree) continue;
    queue_.assign(1, start);
    double weight = region_weight_[start] = 1;
    for (std::size_t i = 0; i < queue_.size(); ++i) {
      weight += static_cast<double>(graph_.vertex_weight[queue_[i]]);
      for (Arc a : graph_.arcs(queue_[i])) {
        const Vertex u = graph_.head[a];
        if (region_weight_[u] > 0 || bound.network().side(u) != kFree ||
            bound.undecided(u) != bound.undecided(start))
          continue;
        region_weight_[u] = 1;
        queue_.push_back(u);
      }
    }
    for (Vertex v : queue_) region_weight_[v] = weight;
  }
}

// How much flow can pass from v to its neighbour u along the arc, if u is free.
double BranchingRule::passage(const FlowNetwork& network, Vertex v, Vertex u, Arc a) const {
  if (network.side(u) != kFree) return 0;
  if (!graph_.is_split) return static_cast<double>(network.capacity(a));
  return u == other_half(v) ? 0 : static_cast<double>(network.capacity(graph_.first[u & ~1]));
}

// How much flow v could send into the free graph: an edge counts only as far as its other end
// can pass the flow on, like two conductors in series.
double BranchingRule::outlet(const FlowNetwork& network, Vertex v) const {
  double total = 1;
  for (Arc a : graph_.arcs(v)) {
    const Vertex u = graph_.head[a];
    const double edge = passage(network, v, u, a);
    if (edge == 0) continue;
    const double beyond = graph_.is_split ? free_degree_[other_half(u)] -
                                                passage(network, other_half(u), other_half(v), a)
                                          : free_degree_[u] - edge;
    // Even a dead end absorbs some flow, or the leaves of a star would rank above its centre.
    const double onward = std::max(1 + 0.2 * edge, beyond);
    total += edge * onward / (edge + onward);
  }
  return total;
}

Vertex BranchingRule::choose(const PackingBound& bound) {
  const FlowNetwork& network = bound.network();
  measure_distances(network);
  weigh_regions(bound);
  for (Vertex v : graph_.vertices()) {
    double degree = 0;
    for (Arc a : graph_.arcs(v)) degree += passage(network, v, graph_.head[a], a);
    free_degree_[v] = degree;
  }
  Vertex best = -1;
  double best_score = -1;
  for (Vertex v : graph_.vertices()) {
    if (network.side(v) != kFree) continue;
    double preference = region_weight_[v] * (bound.undecided(v) ? 1 : 0.01);
    // A vertex that cannot be in the separator has only two branches, and both are strong.
    if (graph_.is_split && graph_.arc_weight[graph_.first[v & ~1]] > graph_.total_edge_weight)
      preference *= 10;
    // The outlet is at most the degree, which rules out most vertices cheaply. Distance does
    // little more than break ties, but on regular graphs all else is a tie.
    const auto score = [&](double flow) {
      const double base = flow * flow * preference;
      return base * base * std::sqrt(distance_[v]);
    };
    if (score(free_degree_[v] + 1) <= best_score) continue;
    if (const double found = score(outlet(network, v)); found > best_score) {
      best_score = found;
      best = v;
    }
  }
  return best;
}

}  // namespace evencut
