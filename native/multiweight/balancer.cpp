#include "multiweight/balancer.hpp"

#include <cmath>
#include <limits>
#include <queue>

#include "multiweight/connectivity.hpp"

namespace evencut::multiweight {
namespace {

class Balancer {
 public:
  Balancer(Split& split, bool connected, Context& context)
      : split_(split),
        layer_(*split.layer),
        limits_(split.limits),
        context_(context),
        tuning_(context.tuning.balancing),
        typical_(layer_, {}, context.tuning.annealing.dense_degree),
        urgency_(split.loads.size(), 1),
        cargo_(layer_.kinds),
        faults_(limits_.count()),
        roomy_(layer_.kinds) {
    if (connected) strays_.emplace(split);
  }

  bool run(double budget) {
    const Work begun = context_.work;
    double least = survey();
    for (int round = 0, idle = 0; least > 0; ++round) {
      const bool is_hurried = context_.control.stopped();
      // A vertex that leaps to a part it has no edge to costs more than a chain of neighbours.
      leaps_ = !strays_ && (leaps_ || is_hurried || context_.parameters.has_hubs ||
                            round >= tuning_.local_rounds || idle >= tuning_.patience ||
                            static_cast<double>(context_.work - begun) > budget / 2);
      salt_ = context_.rng.next();
      move_greedily();
      if (idle >= tuning_.patience && !is_hurried) swap_pairs();
      const double left = survey();
      idle = left < least ? 0 : idle + 1;
      if (left < least) least = left, undo_.clear();
      const bool is_spent = static_cast<double>(context_.work - begun) > budget;
      if (is_hurried ? idle >= 2 : is_spent && idle > 0) break;
      raise_urgency();
    }
    for (; !undo_.empty(); undo_.pop_back()) split_.move(undo_.back().first, undo_.back().second);
    return least == 0;
  }

 private:
  static constexpr double kNoMove = -std::numeric_limits<double>::infinity(), kNoise = 1e-9;
  // A large violation counts more than in proportion, or they would pile up in one place.
  static constexpr double kConvexity = 0.125;
  static constexpr Part kLeapsTried = 6;
  static constexpr Work kMaxStrayArcs = 3000;

  struct Move {
    bool operator<(const Move& other) const { return score < other.score; }

    double score;
    Vertex vertex;
    Part to;
  };

  // Returns the sum of the violations, in typical vertices.
  double survey() {
    double sum = 0;
    short_.clear();
    for (auto& parts : roomy_) parts.clear();
    for (Part part = 0; part < limits_.count(); ++part) {
      note_faults(part);
      if (faults_[part].is_short) short_.push_back(part);
      for (int kind = 0; kind < layer_.kinds; ++kind) {
        const std::size_t at = limits_.row(part) + kind;
        sum += static_cast<double>(limits_.violation(at, split_.loads[at])) * typical_.units[kind];
        if (split_.loads[at] < limits_.capacities[at]) roomy_[kind].push_back(part);
      }
    }
    context_.work += 4 * std::ssize(urgency_) + 100;
    return sum;
  }

  void note_faults(Part part) {
    faults_[part] = {};
    for (int kind = 0; kind < layer_.kinds; ++kind) {
      const std::size_t at = limits_.row(part) + kind;
      if (split_.loads[at] > limits_.capacities[at]) faults_[part].over_in = kind;
      faults_[part].is_short |= split_.loads[at] < limits_.minimums[at];
    }
  }

  // The others fade, so that old trouble does not steer for ever.
  void raise_urgency() {
    constexpr double kFading = 0.98, kMaxUrgency = 1e9;
    for (std::size_t at = 0; at < urgency_.size(); ++at) {
      const double rise = 1 + tuning_.growth * (0.5 + context_.rng.below(1024) / 1024.0);
      urgency_[at] *= limits_.violation(at, split_.loads[at]) ? rise : kFading;
      urgency_[at] = std::clamp(urgency_[at], 1.0, kMaxUrgency);
    }
  }

  // By how much the part's urgent violations fall if it gains or loses these weights.
  double relief_of(const Weight* row, Part part, int sign) const {
    double sum = 0;
    for (int kind = 0; kind < layer_.kinds; ++kind) {
      if (row[kind] == 0) continue;
      const std::size_t at = limits_.row(part) + kind;
      const Weight load = split_.loads[at];
      const Weight before = limits_.violation(at, load);
      const Weight after = limits_.violation(at, load + sign * row[kind]);
      const double unit = typical_.units[kind];
      const double size = (static_cast<double>(before) + static_cast<double>(after)) * unit;
      sum += urgency_[at] * unit * static_cast<double>(before - after) * (1 + kConvexity * size);
    }
    return sum;
  }

  // Free moves are told apart by their relief, so each costs a little more than it does.
  double score_of(Weight gain, double relief) const {
    const double net = static_cast<double>(gain) - typical_.edge_weight / 32;
    return net > 0 ? net * relief : net / relief;
  }

  void touch_far_parts(Vertex v) {
    SplitMix draws(salt_, v);
    const int kind = faults_[split_.parts[v]].over_in;
    if (!short_.empty()) split_.touch(v, short_[draws.below(short_.size())]);
    if (kind < 0 || roomy_[kind].empty()) return;
    const std::size_t count = roomy_[kind].size(), first = draws.below(count);
    for (std::size_t i = 0; i < std::min<std::size_t>(count, kLeapsTried); ++i)
      split_.touch(v, roomy_[kind][(first + i) % count]);
    split_.touch(v, draws.below(limits_.count()));
  }

  // `row` holds the weights that would go.
  Move best_move(Vertex v, const Weight* row) {
    const Part from = split_.parts[v];
    Move best{kNoMove, v, from};
    context_.work += 2;
    if (layer_.pin(v) != kNoPart || (faults_[from].over_in < 0 && short_.empty())) return best;
    const double leaving = relief_of(row, from, -1);
    if (leaving <= 0 && short_.empty()) return best;
    const Weight inside = split_.count_ties(v);
    if (leaps_) touch_far_parts(v);
    context_.work += layer_.degree(v) + (2 + std::ssize(split_.touched)) * 2 * layer_.kinds;
    for (Part part : split_.touched) {
      const double relief = leaving + relief_of(row, part, 1);
      if (relief > kNoise * std::abs(leaving))
        best = std::max(best, {score_of(split_.ties[part] - inside, relief), v, part});
    }
    return best;
  }

  void shift(Vertex v, Part to) {
    const Part from = split_.parts[v];
    undo_.emplace_back(v, from);
    split_.move(v, to);
    note_faults(from), note_faults(to);
  }

  // Where parts stay connected, what hangs on a vertex goes with it.
  bool shift_with_strays(Move move) {
    const Vertex v = move.vertex;
    if (!strays_->find(v, kMaxStrayArcs, context_.work)) return false;
    std::copy_n(layer_.row(v), layer_.kinds, cargo_.begin());
    for (Vertex u : strays_->vertices())
      for (int kind = 0; kind < layer_.kinds; ++kind) cargo_[kind] += layer_.row(u)[kind];
    if ((move = best_move(v, cargo_.data())).score == kNoMove) return false;
    for (Vertex u : strays_->vertices()) shift(u, move.to);
    shift(v, move.to);
    return true;
  }

  void move_greedily() {
    std::priority_queue<Move> queue;
    const auto offer = [&](Vertex v, EdgeWeight = 0) {
      if (const Move move = best_move(v, layer_.row(v)); move.score > kNoMove) queue.push(move);
    };
    if (leaps_)
      for (Vertex v = 0; v < layer_.vertex_count; ++v) offer(v);
    else
      for (Vertex v : split_.boundary) offer(v);
    // Hubs are looked at only once in a round, or each of their neighbours would cost as much.
    const Arc max_degree = 16 + 4 * (layer_.arc_count() / layer_.vertex_count);
    while (!queue.empty()) {
      const Move promised = queue.top();
      queue.pop();
      const Move move = best_move(promised.vertex, layer_.row(promised.vertex));
      if (move.score == kNoMove) continue;
      if (move.score < promised.score) {
        queue.push(move);
        continue;
      }
      if (!strays_)
        shift(move.vertex, move.to);
      else if (!shift_with_strays(move))
        continue;
      layer_.for_neighbours(move.vertex, [&](Vertex u, EdgeWeight) {
        if (layer_.degree(u) <= max_degree) offer(u);
      });
    }
  }

  // Two vertices that change places shift only the difference of their weights, which can be far
  // finer than any one of them.
  void swap_pairs() {
    survey();
    std::vector<std::vector<Vertex>> members(limits_.count());
    const auto enlist = [&](Vertex v) {
      if (layer_.pin(v) == kNoPart) members[split_.parts[v]].push_back(v);
    };
    for (Vertex v : split_.boundary) enlist(v);
    for (Vertex v = 0; leaps_ && v < layer_.vertex_count; ++v)
      if (!split_.is_listed[v]) enlist(v);
    context_.work += layer_.vertex_count;
    for (Part part = 0; part < limits_.count() && !context_.control.stopped(); ++part) {
      if ((faults_[part].over_in < 0 && !faults_[part].is_short) || members[part].empty()) continue;
      for (Part tried = 0; tried < std::min(kLeapsTried, limits_.count() - 1); ++tried) {
        const Vertex v = members[part][context_.rng.below(members[part].size())];
        split_.count_ties(v);
        if (leaps_ && (split_.touched.empty() || tried % 2)) touch_far_parts(v);
        if (split_.touched.empty()) continue;
        const Part other = split_.touched[context_.rng.below(split_.touched.size())];
        if (other == part) continue;
        swap_best(cheapest(members[part], part, other), cheapest(members[other], other, part));
        if (faults_[part].over_in < 0 && !faults_[part].is_short) break;
      }
    }
  }

  // Of a sample, with the gain in the cut as their score. No two have the same weights.
  std::vector<Move> cheapest(const std::vector<Vertex>& members, Part from, Part to) {
    std::vector<Move> moves;
    const std::size_t wanted = tuning_.swap_candidates, first = context_.rng.below(members.size());
    for (std::size_t i = 0; i < members.size(); i += 1 + members.size() / (8 * wanted)) {
      const Vertex v = members[(first + i) % members.size()];
      if (split_.parts[v] != from) continue;
      const Weight inside = split_.count_ties(v);
      context_.work += 4 + layer_.degree(v);
      if (leaps_ || split_.ties[to])
        moves.push_back({static_cast<double>(split_.ties[to] - inside), v, to});
    }
    std::make_heap(moves.begin(), moves.end());
    std::vector<Move> best;
    for (; !moves.empty() && best.size() < wanted; moves.pop_back()) {
      std::pop_heap(moves.begin(), moves.end());
      const Weight* const row = layer_.row(moves.back().vertex);
      const auto is_alike = [&](const Move& other) {
        return std::equal(row, row + layer_.kinds, layer_.row(other.vertex));
      };
      if (std::ranges::none_of(best, is_alike)) best.push_back(moves.back());
    }
    return best;
  }

  void swap_best(const std::vector<Move>& out, const std::vector<Move>& back) {
    double best = kNoMove;
    const Move *first = nullptr, *second = nullptr;
    for (const Move& one : out) {
      for (const Move& other : back) {
        for (int kind = 0; kind < layer_.kinds; ++kind)
          cargo_[kind] = layer_.row(one.vertex)[kind] - layer_.row(other.vertex)[kind];
        const double leaving = relief_of(cargo_.data(), other.to, -1);
        if (leaving <= 0) continue;
        const double relief = leaving + relief_of(cargo_.data(), one.to, 1);
        const double score = score_of(static_cast<Weight>(one.score + other.score), relief);
        if (relief > kNoise * leaving && score > best) best = score, first = &one, second = &other;
      }
    }
    context_.work += std::ssize(out) * std::ssize(back) * layer_.kinds;
    if (!first || !may_go(*first)) return;
    shift(first->vertex, first->to);
    if (may_go(*second))
      shift(second->vertex, second->to);
    else
      shift(first->vertex, second->to);
  }

  bool may_go(const Move& move) {
    if (!strays_) return true;
    split_.count_ties(move.vertex);
    return split_.ties[move.to] > 0 && strays_->find(move.vertex, kMaxStrayArcs, context_.work) &&
           strays_->vertices().empty();
  }

  struct Faults {
    int over_in = -1;  // a kind of weight, if any
    bool is_short = false;
  };

  Split& split_;
  const Layer& layer_;
  const Limits& limits_;
  Context& context_;
  const BalancingParameters& tuning_;
  const Typical typical_;
  std::vector<double> urgency_;
  std::vector<Weight> cargo_;
  std::vector<Faults> faults_;
  std::vector<Part> short_;
  std::vector<std::vector<Part>> roomy_;       // for each kind
  std::vector<std::pair<Vertex, Part>> undo_;  // back to the nearest miss
  std::optional<Strays> strays_;
  std::uint64_t salt_ = 0;
  bool leaps_ = false;
};

}  // namespace

bool balance(Split& split, bool connected, double budget, Context& context) {
  return split.is_balanced() || Balancer(split, connected, context).run(budget);
}

}  // namespace evencut::multiweight
