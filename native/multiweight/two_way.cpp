#include "multiweight/two_way.hpp"

#include <cmath>
#include <limits>

namespace evencut::multiweight {

TwoWaySearch::TwoWaySearch(const Layer& layer, const Halving& halving, Context& context)
    : layer_(layer),
      halving_(halving),
      context_(context),
      typical_(layer, {}, std::numeric_limits<double>::infinity()),
      surplus_(layer.kinds),
      kind_of_(largest_kinds(layer)),
      place_(layer.vertex_count),
      members_(layer.kinds),
      gain_(layer.vertex_count),
      degree_(layer.vertex_count),
      is_locked_(layer.vertex_count) {
  for (Vertex v = 0; v < layer.vertex_count; ++v) {
    place_[v] = static_cast<Vertex>(members_[kind_of_[v]].size());
    members_[kind_of_[v]].push_back(v);
    is_locked_[v] = layer.pin(v) != kNoPart;
  }
  // Heavy vertices cannot meet tight limits, and to try would spoil the cut.
  const double slack = context.tuning.bisection.vertex_slack;
  for (int kind = 0; kind < layer.kinds; ++kind) {
    lowest_.push_back(-std::max(slack, halving.below[kind] * typical_.units[kind]));
    highest_.push_back(std::max(slack, halving.above[kind] * typical_.units[kind]));
    for (int side = 0; side < 2; ++side)
      heaps_.emplace_back(static_cast<Vertex>(members_[kind].size()));
  }
}

double TwoWaySearch::excess(int kind, double surplus) const {
  return std::max({0.0, surplus - highest_[kind], lowest_[kind] - surplus});
}

double TwoWaySearch::cost() const {
  double squares = 0;
  for (int kind = 0; kind < layer_.kinds; ++kind)
    squares += excess(kind, surplus_[kind]) * excess(kind, surplus_[kind]);
  return static_cast<double>(cut_) +
         context_.tuning.bisection.stiffness * typical_.edge_weight * squares / 2;
}

template <class Touch>
void TwoWaySearch::move(Vertex v, Touch touch) {
  const Side to = sides_[v] = opposite(sides_[v]);
  for (int kind = 0; kind < layer_.kinds; ++kind)
    surplus_[kind] +=
        (2 * to - 1) * static_cast<double>(layer_.row(v)[kind]) * typical_.units[kind];
  cut_ -= std::exchange(gain_[v], -gain_[v]);
  layer_.for_neighbours(v, [&](Vertex u, Weight weight) {
    gain_[u] += sides_[u] == to ? -2 * weight : 2 * weight;
    touch(u);
  });
  context_.work += 2 * layer_.degree(v) + layer_.kinds * layer_.kinds;
}

void TwoWaySearch::start_from(std::vector<Side> sides) {
  sides_ = std::move(sides);
  for (Vertex v = 0; layer_.pinned && v < layer_.vertex_count; ++v)
    if (layer_.pin(v) != kNoPart) sides_[v] = layer_.pin(v) >= halving_.first_of_second;
  std::vector<Weight> loads(layer_.kinds);
  Weight arcs_cut = 0;
  for (Vertex v = 0; v < layer_.vertex_count; ++v) {
    Weight sums[2] = {};
    layer_.for_neighbours(v, [&](Vertex u, Weight weight) { sums[sides_[u]] += weight; });
    degree_[v] = sums[0] + sums[1], gain_[v] = degree_[v] - 2 * sums[sides_[v]];
    arcs_cut += sums[opposite(sides_[v])];
    for (int kind = 0; kind < layer_.kinds; ++kind) loads[kind] += sides_[v] * layer_.row(v)[kind];
  }
  cut_ = arcs_cut / 2;
  for (int kind = 0; kind < layer_.kinds; ++kind)
    surplus_[kind] =
        (static_cast<double>(loads[kind]) - halving_.targets[kind]) * typical_.units[kind];
  context_.work += layer_.size();
}

Sides TwoWaySearch::from(std::vector<Side> sides) {
  start_from(std::move(sides));
  return refine();
}

Sides TwoWaySearch::from_nothing(bool grows) {
  double wanted = 0, all = 0;
  const std::vector<Weight> totals = layer_.totals();
  for (int kind = 0; kind < layer_.kinds; ++kind)
    if (totals[kind]) wanted += halving_.targets[kind] / static_cast<double>(totals[kind]), ++all;
  const double fraction = all > 0 ? wanted / all : 0.5;
  std::vector<Side> sides(layer_.vertex_count);
  if (!grows)
    for (Side& side : sides) side = context_.rng.below(1024) < 1024 * fraction;
  start_from(std::move(sides));
  if (grows) grow(fraction);
  return refine();
}

// By the blend of the weights, which the search then has to set right.
void TwoWaySearch::grow(double fraction) {
  const Vertex count = layer_.vertex_count;
  multilevel::GainHeap frontier(count);
  const auto reach = [&](Vertex u) {
    if (sides_[u] == 0 && !is_locked_[u]) frontier.set(u, gain_[u]);
  };
  double missing = fraction * static_cast<double>(layer_.total_weight);
  for (Vertex v = 0; v < count; ++v) {
    if (sides_[v] == 0) continue;
    missing -= static_cast<double>(layer_.weight(v));
    layer_.for_neighbours(v, [&](Vertex u, EdgeWeight) { reach(u); });
  }
  for (Vertex tried = 0, seed = context_.rng.below(count); missing > 0;) {
    while (frontier.empty() && tried < count) reach((seed + tried++) % count);
    if (frontier.empty()) return;
    const Vertex v = frontier.pop();
    missing -= static_cast<double>(layer_.weight(v));
    move(v, reach);
  }
}

Sides TwoWaySearch::refine() {
  for (int done = 0; done < context_.tuning.bisection.passes && pass(); ++done)
    if (context_.control.stopped()) break;
  return {sides_, cost()};
}

// Of the heads of the queues. The pull towards balance is capped, so that the cut always counts.
Vertex TwoWaySearch::pop_best() {
  const BisectionParameters& tuning = context_.tuning.bisection;
  const double knee = tuning.max_force / tuning.stiffness;
  const auto penalty = [&](double over) {
    const double bent = std::min(over, knee);
    return bent * (over - bent / 2);
  };
  double best = -std::numeric_limits<double>::infinity();
  int chosen = -1;
  for (int at = 0; at < std::ssize(heaps_); ++at) {
    if (heaps_[at].empty()) continue;
    const Weight* const row = layer_.row(members_[at / 2][heaps_[at].top()]);
    const double sign = at % 2 ? -1 : 1;
    double sum = 0;
    for (int kind = 0; kind < layer_.kinds; ++kind) {
      const double change = sign * static_cast<double>(row[kind]) * typical_.units[kind];
      sum += penalty(excess(kind, surplus_[kind] + change));
    }
    const double value =
        static_cast<double>(heaps_[at].top_gain()) - tuning.stiffness * typical_.edge_weight * sum;
    if (value > best) best = value, chosen = at;
  }
  return chosen < 0 ? -1 : members_[chosen / 2][heaps_[chosen].pop()];
}

bool TwoWaySearch::pass() {
  const BisectionParameters& tuning = context_.tuning.bisection;
  const auto offer = [&](Vertex u) {
    if (!is_locked_[u]) heaps_[2 * kind_of_[u] + sides_[u]].set(place_[u], gain_[u]);
  };
  // The weight that a side lacks may lie far from the cut.
  bool offers_all = layer_.vertex_count <= 2 * tuning.coarsest_size;
  for (int kind = 0; kind < layer_.kinds; ++kind) offers_all |= excess(kind, surplus_[kind]) > 2;
  for (Vertex v = 0; v < layer_.vertex_count; ++v)
    if (offers_all || degree_[v] == 0 || gain_[v] + degree_[v] > 0) offer(v);
  context_.work += layer_.vertex_count;

  const std::size_t patience =
      std::clamp(layer_.vertex_count / 10, tuning.min_patience, tuning.max_patience);
  std::vector<Vertex> moved;
  std::size_t kept = 0;
  double best = cost();
  for (Vertex v; moved.size() < kept + patience && (v = pop_best()) >= 0;) {
    is_locked_[v] = true;
    moved.push_back(v);
    move(v, offer);
    if (const double now = cost(); now < best - 1e-6) best = now, kept = moved.size();
  }
  for (Vertex v : moved) is_locked_[v] = false;
  for (std::size_t at = kept; at < moved.size(); ++at) move(moved[at], [](Vertex) {});
  for (multilevel::GainHeap& heap : heaps_) heap.clear();
  return kept > 0;
}

}  // namespace evencut::multiweight
