#include "multilevel/balancing/rebalancer.hpp"

#include <queue>
#include <set>

#include "multilevel/tally.hpp"

namespace evencut::multilevel {
namespace {

struct Move {
  // The best move is the greatest.
  bool operator<(const Move& other) const {
    return cost != other.cost ? cost > other.cost : vertex > other.vertex;
  }

  float cost = 0;  // for each unit of weight
  Vertex vertex = 0;
  Part to = kNoPart;
};

class Rebalancer {
 public:
  Rebalancer(const Level& level, const PartLimits& limits, Assignment& assignment, Context& context)
      : level_(level),
        limits_(limits),
        parts_(assignment.parts.get()),
        near_cut_(assignment.near_cut.get()),
        loads_(assignment.loads),
        context_(context),
        tallies_(context.pool.size()) {}

  bool run() {
    for (const bool filling : {false, true}) {
      filling_ = filling;
      for (const bool near_cut_only : {true, false})
        if (filling ? has_shortfall() : has_overload()) move_greedily(near_cut_only);
    }
    return !has_overload() && !has_shortfall();
  }

 private:
  Weight room(Part part) const { return limits_.capacities[part] - loads_[part]; }
  Weight shortfall(Part part) const { return limits_.minimums[part] - loads_[part]; }
  auto all_parts() const { return std::views::iota(Part{0}, limits_.count()); }
  bool has_overload() const {
    return std::ranges::any_of(all_parts(), [&](Part part) { return room(part) < 0; });
  }
  bool has_shortfall() const {
    return std::ranges::any_of(all_parts(), [&](Part part) { return shortfall(part) > 0; });
  }
  Weight need(Part part) const { return filling_ ? shortfall(part) : room(part); }

  bool may_leave(Vertex v) const {
    const Weight weight = level_.weight(v);
    return (filling_ ? weight <= -shortfall(parts_[v]) : room(parts_[v]) < 0) && weight > 0 &&
           level_.pin(v) == kNoPart;
  }
  bool fits(Weight weight, Part to) const { return need(to) > 0 && weight <= room(to); }

  // To a part beside it that can take it, or else to the neediest of all.
  Move best_move(Vertex v, Tally& tally) const {
    const Part from = parts_[v];
    const Weight weight = level_.weight(v);
    tally.fill(std::min(level_.degree(v), limits_.count()), [&](auto add) {
      level_.for_neighbours(v, [&](Vertex u, EdgeWeight w) { add(parts_[u], w); });
    });
    Move best{.vertex = v};
    if (const Part neediest = by_need_.rbegin()->second; fits(weight, neediest)) best.to = neediest;
    Weight inside = 0, strongest = 0;
    tally.drain([&](Part part, Weight tie) {
      if (part == from)
        inside = tie;
      else if (tie > strongest && fits(weight, part))
        strongest = tie, best.to = part;
    });
    const auto loss = static_cast<float>(inside - strongest), size = static_cast<float>(weight);
    best.cost = loss > 0 ? loss / size : loss * size;
    return best;
  }

  void add_load(Part part, Weight weight) {
    auto entry = by_need_.extract({need(part), part});
    loads_[part] += weight;
    entry.value().first = need(part);
    by_need_.insert(std::move(entry));
  }

  std::vector<Move> first_moves(bool near_cut_only) {
    std::vector<Padded<std::vector<Move>>> found(context_.pool.size());
    context_.pool.for_ranges(
        level_.vertex_count, kRangeLength, [&](Vertex begin, Vertex end, int thread) {
          for (Vertex v = begin; v < end; ++v)
            if ((near_cut_[v] || !near_cut_only) && may_leave(v))
              if (const Move move = best_move(v, tallies_[thread]); move.to != kNoPart)
                found[thread].push_back(move);
        });
    std::vector<Move> moves;
    for (const auto& some : found) moves.insert(moves.end(), some.begin(), some.end());
    context_.work += level_.vertex_count / 4 + 10 * std::ssize(moves);
    return moves;
  }

  void move_greedily(bool near_cut_only) {
    // A hub's best move is not worth finding again each time that a neighbour moves.
    constexpr Arc kMaxUpdatedDegree = 64;
    by_need_.clear();
    for (Part part : all_parts()) by_need_.emplace(need(part), part);
    std::priority_queue<Move> queue({}, first_moves(near_cut_only));
    while (!queue.empty() &&
           (filling_ ? by_need_.rbegin()->first > 0 : by_need_.begin()->first < 0)) {
      const Move promised = queue.top();
      queue.pop();
      const Vertex v = promised.vertex;
      if (!may_leave(v)) continue;
      const Move move = best_move(v, tallies_[0]);
      if (move.to == kNoPart) continue;
      if (move.cost > promised.cost) {
        queue.push(move);
        continue;
      }
      add_load(parts_[v], -level_.weight(v));
      add_load(parts_[v] = move.to, level_.weight(v));
      near_cut_[v] = true;
      level_.for_neighbours(v, [&](Vertex u, EdgeWeight) {
        near_cut_[u] = true;
        if (parts_[u] != move.to && level_.degree(u) <= kMaxUpdatedDegree && may_leave(u))
          if (const Move next = best_move(u, tallies_[0]); next.to != kNoPart) queue.push(next);
      });
    }
  }

  const Level& level_;
  const PartLimits& limits_;
  Part* const parts_;
  bool* const near_cut_;
  std::vector<Weight>& loads_;
  Context& context_;
  std::vector<Padded<Tally>> tallies_;
  bool filling_ = false;  // parts below their minimum, rather than relieving those above capacity
  std::set<std::pair<Weight, Part>> by_need_;
};

}  // namespace

bool rebalance(const Level& level, const PartLimits& limits, Assignment& assignment,
               Context& context) {
  return Rebalancer(level, limits, assignment, context).run();
}

}  // namespace evencut::multilevel
