#include "kway/vertex_choice.hpp"

#include <algorithm>
#include <utility>
#include <vector>

namespace evencut {
namespace {

// Estimates the flow from one vertex when every free vertex absorbs some for its weight.
class Probe {
 public:
  Probe(const Graph& graph, std::vector<float> room, std::vector<float> demand)
      : graph_(graph),
        room_(std::move(room)),
        demand_(std::move(demand)),
        wanted_(demand_.size()),
        entered_by_(demand_.size(), kUnseen) {}

  Work work = 0;

  // What its edges could pass on, by a look at its neighbours alone.
  std::vector<float> local_outlets(float onward_fraction) const {
    std::vector<float> around = demand_, outlet = demand_;
    for (Vertex v : graph_.vertices())
      for (Arc a : graph_.arcs(v)) around[v] += room_[a];
    for (Vertex v : graph_.vertices())
      for (Arc a : graph_.arcs(v))
        outlet[v] += std::min(room_[a], onward_fraction * (around[graph_.head[a]] - room_[a]));
    return outlet;
  }

  // Each phase fills a breadth-first tree, which grows until it could absorb twice what is left.
  float outlet(Vertex source, float at_most, std::int32_t phases) {
    float sent = 0;
    for (std::int32_t phase = 0; phase < phases; ++phase) {
      grow_tree(source, 2 * (at_most - sent));
      const float more = fill_tree();
      sent += more;
      if (more <= 0.02f * sent) break;
    }
    for (; !changed_.empty(); changed_.pop_back()) *changed_.back().first = changed_.back().second;
    return sent;
  }

 private:
  static constexpr Arc kUnseen = -1;
  static constexpr float kFull = 1e-4f;

  void grow_tree(Vertex source, float demand) {
    tree_.assign(1, source);
    entered_by_[source] = 0;
    for (std::size_t i = 0; i < tree_.size() && (i == 0 || demand > 0); ++i) {
      demand -= demand_[tree_[i]];
      for (Arc a : graph_.arcs(tree_[i]))
        if (const Vertex u = graph_.head[a]; entered_by_[u] == kUnseen && room_[a] > kFull)
          entered_by_[u] = a, tree_.push_back(u);
    }
    work += 6 * std::ssize(tree_);
  }

  // What each subtree can take is summed upwards, and then handed out downwards.
  float fill_tree() {
    for (Vertex v : tree_) wanted_[v] = demand_[v];
    for (std::size_t i = tree_.size(); --i > 0;) {
      const Vertex v = tree_[i];
      wanted_[v] = std::min(wanted_[v], room_[entered_by_[v]]);
      wanted_[graph_.tail(entered_by_[v])] += wanted_[v];
    }
    const float sent = wanted_[tree_[0]];
    for (Vertex v : tree_) {
      const Arc a = std::exchange(entered_by_[v], kUnseen);
      if (v != tree_[0]) {
        float& supply = wanted_[graph_.tail(a)];
        if ((wanted_[v] = std::min(wanted_[v], supply)) <= 0) continue;
        supply -= wanted_[v];
        add(room_[a], -wanted_[v]), add(room_[graph_.reverse[a]], wanted_[v]);
      }
      const float absorbed = std::min(wanted_[v], demand_[v]);
      add(demand_[v], -absorbed), wanted_[v] -= absorbed;
    }
    return sent;
  }

  void add(float& value, float amount) { changed_.emplace_back(&value, value), value += amount; }

  const Graph& graph_;
  std::vector<float> room_, demand_, wanted_;
  std::vector<Arc> entered_by_;
  std::vector<Vertex> tree_;
  std::vector<std::pair<float*, float>> changed_;
};

Probe probe_for(const Relaxation& relaxation, const ReducedCosts& costs, Weight threshold,
                const KwayParameters& parameters) {
  const Quotient& quotient = relaxation.quotient;
  const Graph& graph = quotient.graph;
  // Flows are in fractions of the threshold, times the searched vertices: demands are about 1.
  const auto size = static_cast<float>(quotient.group_of.size());
  const float scale = size / static_cast<float>(costs.scaled(threshold) + 1);
  const float price =
      parameters.probe_price * size / static_cast<float>(graph.total_vertex_weight + 1);
  std::vector<float> room(graph.arc_count()), demand(graph.vertex_count());
  for (Vertex v = 0; v < quotient.free_count; ++v) {
    demand[v] = price * (static_cast<float>(graph.vertex_weight[v]) + 1e-3f);
    for (Arc a : graph.arcs(v)) {
      const auto residual = static_cast<float>(costs.residuals()[a]);
      const auto weight = static_cast<float>(costs.scaled(graph.arc_weight[a]));
      if (quotient.is_free(graph.head[a]))
        room[a] = scale * (residual + parameters.probe_floor * (weight - residual));
    }
  }
  return {graph, std::move(room), std::move(demand)};
}

}  // namespace

Vertex choose_vertex(const Relaxation& relaxation, const ReducedCosts& costs,
                     const Domains& domains, std::span<const Vertex> suspects, Weight threshold,
                     const KwayParameters& parameters, Work& work) {
  const Quotient& quotient = relaxation.quotient;
  std::vector<float> doubt(quotient.graph.vertex_count());
  for (Vertex v : suspects) doubt[quotient.group_of[v]] = parameters.stray_doubt;
  Probe probe = probe_for(relaxation, costs, threshold, parameters);
  const std::vector<float> local = probe.local_outlets(parameters.onward_fraction);
  std::vector<std::pair<float, Vertex>> ranked;
  for (Vertex v = 0; v < quotient.free_count; ++v) {
    if (domains.part(quotient.member[v]) != kUnplaced) continue;
    float surest = 0;
    for (Part part = 0; part < domains.part_count(); ++part)
      if (domains.is_opened(part)) surest = std::max(surest, relaxation.x.at(v, part));
    doubt[v] = parameters.min_doubt + std::max(doubt[v], 1 - surest);
    ranked.emplace_back(-doubt[v] * local[v], v);
  }
  const auto count = std::min<std::size_t>(parameters.candidates, ranked.size());
  std::ranges::partial_sort(ranked, ranked.begin() + count);
  Vertex best = ranked[0].second;
  float best_score = 0;
  for (std::size_t i = 0; i < count && -ranked[i].first > best_score; ++i) {
    const Vertex v = ranked[i].second;
    const float score = doubt[v] * probe.outlet(v, local[v], parameters.probe_phases);
    if (score > best_score) best_score = score, best = v;
  }
  work += probe.work + 2 * Work{quotient.graph.arc_count()};
  return quotient.member[best];
}

}  // namespace evencut
