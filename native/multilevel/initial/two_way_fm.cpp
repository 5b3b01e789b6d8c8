#include "multilevel/initial/two_way_fm.hpp"

#include <algorithm>

namespace evencut::multilevel {

TwoWayFm::TwoWayFm(const Level& level, Capacities capacities, Context& context)
    : level_(level),
      capacities_(capacities),
      context_(context),
      gain_(level.vertex_count),
      degree_(level.vertex_count),
      locked_(level.vertex_count),
      heaps_{GainHeap(level.vertex_count), GainHeap(level.vertex_count)} {}

std::pair<Weight, Weight> TwoWayFm::quality() const {
  return {std::max({Weight{0}, loads_[0] - capacities_[0], loads_[1] - capacities_[1]}), cut_};
}

template <class Touch>
void TwoWayFm::move(Vertex v, Touch touch) {
  const Side to = sides_[v] = opposite(sides_[v]);
  loads_[to] += level_.weight(v);
  loads_[opposite(to)] -= level_.weight(v);
  cut_ -= gain_[v];
  gain_[v] = -gain_[v];
  level_.for_neighbours(v, [&](Vertex u, Weight weight) {
    gain_[u] += (4 * (sides_[u] ^ to) - 2) * weight;
    touch(u);
  });
  context_.work += 2 * level_.degree(v);
}

void TwoWayFm::start_from(std::vector<Side> sides) {
  sides_ = std::move(sides);
  loads_ = {}, cut_ = 0;
  for (Vertex v = 0; v < level_.vertex_count; ++v) {
    Weight degree = 0, across = 0;
    level_.for_neighbours(v, [&](Vertex u, Weight weight) {
      degree += weight, across += (sides_[u] ^ sides_[v]) * weight;
    });
    degree_[v] = degree, gain_[v] = 2 * across - degree;
    loads_[sides_[v]] += level_.weight(v), cut_ += across;
  }
  cut_ /= 2;
  context_.work += level_.size();
}

void TwoWayFm::grow(Side side, Weight target) {
  const Vertex count = level_.vertex_count;
  start_from(std::vector<Side>(count, opposite(side)));
  GainHeap& frontier = heaps_[0];
  const auto reach = [&](Vertex u) {
    if (sides_[u] != side && is_free(u)) frontier.set(u, gain_[u]);
  };
  for (Vertex v = 0; level_.pinned && v < count; ++v)
    if (level_.pinned[v] == side) move(v, reach);
  for (Vertex seed = context_.rng.below(count), seeds = 0; loads_[side] < target;) {
    for (; frontier.empty() && seeds < count; ++seeds) reach((seed + seeds) % count);
    if (frontier.empty()) break;
    if (const Vertex v = frontier.pop(); loads_[side] + level_.weight(v) <= capacities_[side])
      move(v, reach);
  }
  frontier.clear();
}

void TwoWayFm::refine() {
  for (int passes = 0; passes < context_.parameters.initial.fm_passes && pass(); ++passes)
    if (context_.control.stopped()) return;
}

// kFree if no vertex can move.
Side TwoWayFm::side_to_move_from() {
  const Side fuller = loads_[1] - capacities_[1] > loads_[0] - capacities_[0];
  const Side other = opposite(fuller);
  if (loads_[fuller] > capacities_[fuller]) {
    // Without a boundary, as between components, any vertex may go.
    if (heaps_[fuller].empty() && moved_.empty())
      for (Vertex v = 0; v < level_.vertex_count; ++v)
        if (sides_[v] == fuller && is_free(v)) heaps_[fuller].set(v, gain_[v]);
    return heaps_[fuller].empty() ? kFree : fuller;
  }
  if (heaps_[fuller].empty()) return heaps_[other].empty() ? kFree : other;
  const bool other_gains_more =
      !heaps_[other].empty() && heaps_[other].top_gain() > heaps_[fuller].top_gain();
  return other_gains_more ? other : fuller;
}

bool TwoWayFm::pass() {
  const Vertex count = level_.vertex_count;
  const auto offer = [&](Vertex u) {
    if (is_free(u)) heaps_[sides_[u]].set(u, gain_[u]);
  };
  for (Vertex v = 0; v < count; ++v)
    if (gain_[v] > -degree_[v] || degree_[v] == 0) offer(v);
  context_.work += count;
  const InitialParameters& tuning = context_.parameters.initial;
  const std::size_t patience = std::clamp(count / 10, tuning.min_patience, tuning.max_patience);
  const auto before = quality();
  auto best = before;
  std::size_t kept = 0;
  for (Side from; moved_.size() < kept + patience && (from = side_to_move_from()) != kFree;) {
    const Vertex v = heaps_[from].pop();
    locked_[v] = true;
    moved_.push_back(v);
    move(v, offer);
    if (quality() < best) best = quality(), kept = moved_.size();
  }
  for (; !moved_.empty(); moved_.pop_back()) {
    locked_[moved_.back()] = false;
    if (moved_.size() > kept) move(moved_.back(), [](Vertex) {});
  }
  for (GainHeap& heap : heaps_) heap.clear();
  return best < before;
}

}  // namespace evencut::multilevel
