#include "ordering/separator_moves.hpp"

namespace evencut::ordering {

Separator SeparatorMoves::grow(const Level& level, Vertex seed) {
  std::vector<Side> sides(level.size(), 1);
  sides[seed] = kSeparator;
  Separator separator(level, std::move(sides));
  pass(level, separator, 0, level.size());
  return separator;
}

void SeparatorMoves::refine(const Level& level, Separator& separator) {
  Side to = separator.mass[1] < separator.mass[0];
  for (int failures = 0; failures < 2; to = opposite(to)) {
    const auto members = static_cast<int>(separator.members.size());
    const int patience =
        std::clamp(2 * members, parameters_.min_patience, parameters_.max_patience);
    failures = pass(level, separator, to, patience) ? 1 : failures + 1;
  }
}

bool SeparatorMoves::pass(const Level& level, Separator& separator, Side to, Vertex patience) {
  const Side from = opposite(to);
  std::vector<Side>& side = separator.side;
  for (Vertex v : separator.members) {
    Unknowns gain = level.weight[v];
    for (Vertex u : level.neighbours(v)) gain -= (side[u] == from) * level.weight[u];
    heap_.set(v, gain_[v] = gain);
  }
  moves_.clear();
  Balance best = separator;
  double best_score = best.score(parameters_);
  std::size_t best_moves = 0;
  const double min_mass = parameters_.min_side * (best.mass[0] + best.mass[1]) / 2;
  for (Vertex idle = 0; idle < patience && !heap_.empty() && separator.mass[from] > min_mass;
       ++idle) {
    const Vertex v = heap_.pop();
    separator.move(level, v, to);
    moves_.push_back({v, kSeparator});
    for (Vertex u : level.neighbours(v)) {
      if (side[u] != from) continue;
      separator.move(level, u, kSeparator);
      moves_.push_back({u, from});
      Unknowns gain = level.weight[u];
      for (Vertex w : level.neighbours(u)) {
        gain -= (side[w] == from) * level.weight[w];
        if (side[w] == kSeparator) heap_.set(w, gain_[w] += level.weight[u]);
      }
      heap_.set(u, gain_[u] = gain);
    }
    // The margin keeps rounding from passing for progress.
    if (const double score = separator.score(parameters_); score < best_score * (1 - 1e-9))
      best = separator, best_score = score, best_moves = moves_.size(), idle = -1;
  }
  heap_.clear();
  for (; moves_.size() > best_moves; moves_.pop_back())
    side[moves_.back().vertex] = moves_.back().from;
  static_cast<Balance&>(separator) = best;
  for (const Move& move : moves_)
    if (move.from == from) separator.members.push_back(move.vertex);
  std::erase_if(separator.members, [&](Vertex v) { return side[v] != kSeparator; });
  return best_moves > 0;
}

}  // namespace evencut::ordering
