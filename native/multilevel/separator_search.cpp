#include "multilevel/separator_search.hpp"

#include <algorithm>
#include <cstdlib>
#include <queue>
#include <tuple>

#include "core/random.hpp"

namespace evencut {
namespace {

constexpr Side kSeparator = 2;
constexpr int kIdleSeparatorPasses = 3;

class SeparatorMover {
 public:
  SeparatorMover(const Graph& graph, Weight max_difference, std::vector<Side>& parts,
                 std::uint64_t seed)
      : graph_(graph),
        max_difference_(max_difference),
        parts_(parts),
        random_(seed),
        around_(parts.size()),
        locked_(parts.size()),
        work_(graph.arc_count()) {
    for (Vertex v : graph.vertices()) {
      load_[parts[v]] += graph.vertex_weight[v];
      for (Arc a : graph.arcs(v)) around_[graph.head[a]][parts[v]] += graph.vertex_weight[v];
    }
  }

  Work work() const { return work_; }

  bool pass(const Control& control) {
    queues_ = {};
    std::ranges::fill(locked_, false);
    std::vector<Vertex> separator;
    for (Vertex v : graph_.vertices())
      if (parts_[v] == kSeparator) separator.push_back(v);
    random_.shuffle(separator);
    for (Vertex v : separator) enqueue(v);
    work_ += graph_.vertex_count() / 4;

    const Weight start = cost(load_);
    Weight best = start;
    std::vector<std::pair<Vertex, Side>> undo;
    for (std::size_t idle = 0; idle < 100 + 4 * separator.size() && !control.stopped(); ++idle) {
      const auto [v, side] = next_move();
      if (v < 0) break;
      locked_[v] = true;
      const auto change = [&](Vertex u, Side part) {
        undo.emplace_back(u, parts_[u]);
        set_part(u, part);
        enqueue(u);
        for (Arc a : graph_.arcs(u)) enqueue(graph_.head[a]);
      };
      change(v, side);
      for (Arc a : graph_.arcs(v))
        if (parts_[graph_.head[a]] == opposite(side)) change(graph_.head[a], kSeparator);
      if (cost(load_) > best) continue;
      best = cost(load_);
      undo.clear();
      idle = 0;
    }
    for (auto [v, part] : undo | std::views::reverse) set_part(v, part);
    return best < start;
  }

 private:
  using Loads = std::array<Weight, 3>;

  Weight cost(const Loads& load) const {
    return load[kSeparator] + std::max<Weight>(0, std::abs(load[0] - load[1]) - max_difference_);
  }
  Weight gain(Vertex v, Side side) const {
    return graph_.vertex_weight[v] - around_[v][opposite(side)];
  }

  void enqueue(Vertex v) {
    if (parts_[v] != kSeparator || locked_[v]) return;
    for (Side side : {Side{0}, Side{1}}) queues_[side].emplace(gain(v, side), work_ += 16, v);
  }

  // Of the best move to each side, the one that leaves the lower cost.
  std::pair<Vertex, Side> next_move() {
    std::pair<Vertex, Side> best{-1, 0};
    Weight least = 0;
    const auto first = static_cast<Side>(random_.below(2));
    for (Side side : {first, opposite(first)}) {
      for (auto& queue = queues_[side]; !queue.empty(); queue.pop()) {
        const auto [queued_gain, stamp, v] = queue.top();
        if (locked_[v] || parts_[v] != kSeparator || queued_gain != gain(v, side)) continue;
        Loads load = load_;
        load[side] += graph_.vertex_weight[v];
        load[opposite(side)] -= around_[v][opposite(side)];
        load[kSeparator] -= queued_gain;
        if (best.first < 0 || cost(load) < least) best = {v, side}, least = cost(load);
        break;
      }
    }
    return best;
  }

  void set_part(Vertex v, Side part) {
    const auto transfer = [&](Loads& loads) {
      loads[parts_[v]] -= graph_.vertex_weight[v];
      loads[part] += graph_.vertex_weight[v];
    };
    transfer(load_);
    for (Arc a : graph_.arcs(v)) transfer(around_[graph_.head[a]]);
    parts_[v] = part;
    work_ += 2 * graph_.degree(v);
  }

  const Graph& graph_;
  Weight max_difference_;
  std::vector<Side>& parts_;
  Random random_;
  Loads load_{};
  std::vector<Loads> around_;  // the weight of each vertex's neighbours in each part
  std::vector<char> locked_;
  std::array<std::priority_queue<std::tuple<Weight, Work, Vertex>>, 2> queues_;
  Work work_;
};

}  // namespace

Work move_separator(const Graph& graph, Weight max_difference, std::vector<Side>& parts,
                    std::uint64_t seed, const Control& control) {
  SeparatorMover mover(graph, max_difference, parts, seed);
  for (int idle = 0; idle < kIdleSeparatorPasses && !control.stopped();)
    idle = mover.pass(control) ? 0 : idle + 1;
  return mover.work();
}

}  // namespace evencut
