#include "multilevel/local_search.hpp"

#include <algorithm>
#include <queue>
#include <utility>

#include "core/random.hpp"

namespace evencut {
namespace {

constexpr int kIdlePasses = 3;
// On a dense graph every vertex is on the boundary, and patience by moves alone would take seconds.
constexpr Work kMaxIdleWork = 2000000;

class Mover {
 public:
  Mover(const Graph& graph, Capacities capacities, std::vector<Side>& sides, std::uint64_t seed)
      : graph_(graph),
        capacities_(capacities),
        sides_(sides),
        random_(seed),
        gain_(sides.size()),
        crossing_arcs_(sides.size()),
        locked_(sides.size()),
        cut_(cut_weight(graph, sides)),
        work_(graph.arc_count()) {
    for (Vertex v : graph.vertices()) {
      load_[sides[v]] += graph.vertex_weight[v];
      for (Arc a : graph.arcs(v)) {
        const bool crosses = sides[graph.head[a]] != sides[v];
        gain_[v] += crosses ? graph.arc_weight[a] : -graph.arc_weight[a];
        crossing_arcs_[v] += crosses;
      }
    }
  }

  Work work() const { return work_; }

  // Moves each vertex at most once, and keeps the best prefix of the moves. True if that is better.
  bool pass(const Control& control) {
    const std::size_t patience = 50 + 2 * queue_boundary();
    const auto start = quality();
    auto best = start;
    std::vector<Vertex> moves;
    std::size_t kept = 0;
    Work kept_at = work_;
    while (moves.size() - kept < patience && work_ - kept_at < kMaxIdleWork && !control.stopped()) {
      const Vertex v = next_move();
      if (v < 0) break;
      locked_[v] = true;
      flip(v);
      for (Arc a : graph_.arcs(v)) enqueue(graph_.head[a]);
      moves.push_back(v);
      // Keeping ties lets the next pass start elsewhere on a plateau.
      if (quality() <= best) best = quality(), kept = moves.size(), kept_at = work_;
    }
    for (; moves.size() > kept; moves.pop_back()) flip(moves.back());
    return best < start;
  }

 private:
  struct Entry {
    Weight gain;
    std::int64_t stamp;
    Vertex vertex;
    auto operator<=>(const Entry&) const = default;
  };

  Weight overload(Side side) const { return std::max<Weight>(0, load_[side] - capacities_[side]); }
  std::pair<Weight, Weight> quality() const { return {overload(0) + overload(1), cut_}; }

  std::size_t queue_boundary() {
    queues_ = {};
    all_queued_ = {};
    std::ranges::fill(locked_, false);
    std::vector<Vertex> boundary;
    for (Vertex v : graph_.vertices())
      if (crossing_arcs_[v] > 0) boundary.push_back(v);
    random_.shuffle(boundary);
    for (Vertex v : boundary) enqueue(v);
    work_ += graph_.vertex_count() / 4;
    return boundary.size();
  }

  void enqueue(Vertex v) {
    if (!locked_[v]) queues_[sides_[v]].push({gain_[v], work_ += 16, v});
  }

  Vertex best_on(Side side) {
    for (auto& queue = queues_[side]; !queue.empty(); queue.pop())
      if (const Entry& top = queue.top(); !locked_[top.vertex] && top.gain == gain_[top.vertex])
        return top.vertex;
    return -1;
  }

  Vertex next_move() {
    for (Side side : {Side{0}, Side{1}}) {
      if (overload(side) == 0) continue;
      // The boundary can run out before the side is light enough, as between components.
      if (best_on(side) < 0 && !std::exchange(all_queued_[side], true))
        for (Vertex v : graph_.vertices())
          if (sides_[v] == side) enqueue(v);
      return best_on(side);
    }
    const Vertex u = best_on(0), v = best_on(1);
    if (u < 0 || v < 0) return std::max(u, v);
    if (gain_[u] == gain_[v]) return random_.below(2) ? u : v;
    return gain_[u] > gain_[v] ? u : v;
  }

  void flip(Vertex v) {
    load_[sides_[v]] -= graph_.vertex_weight[v];
    sides_[v] = opposite(sides_[v]);
    load_[sides_[v]] += graph_.vertex_weight[v];
    cut_ -= gain_[v];
    gain_[v] = -gain_[v];
    crossing_arcs_[v] = graph_.degree(v) - crossing_arcs_[v];
    for (Arc a : graph_.arcs(v)) {
      const int change = sides_[graph_.head[a]] == sides_[v] ? -1 : 1;
      gain_[graph_.head[a]] += 2 * change * graph_.arc_weight[a];
      crossing_arcs_[graph_.head[a]] += change;
    }
  }

  const Graph& graph_;
  Capacities capacities_;
  std::vector<Side>& sides_;
  Random random_;
  std::vector<Weight> gain_;
  std::vector<Arc> crossing_arcs_;
  std::vector<char> locked_;
  std::array<std::priority_queue<Entry>, 2> queues_;
  std::array<bool, 2> all_queued_{};
  std::array<Weight, 2> load_{};
  Weight cut_;
  Work work_;
};

}  // namespace

Work move_vertices(const Graph& graph, Capacities capacities, std::vector<Side>& sides,
                   std::uint64_t seed, const Control& control) {
  Mover mover(graph, capacities, sides, seed);
  for (int idle = 0; idle < kIdlePasses && !control.stopped();)
    idle = mover.pass(control) ? 0 : idle + 1;
  return mover.work();
}

}  // namespace evencut
