#include "multilevel/path_balancer.hpp"

#include <deque>
#include <map>
#include <numeric>
#include <optional>
#include <queue>
#include <tuple>
#include <vector>

namespace evencut {
namespace {

constexpr Work kConvoyBudget = 20000;
// With uneven weights most paths fail, and a search for cycles need not end by itself.
constexpr int kMaxFailures = 30;
constexpr Work kPathWorkPerItem = 200, kCycleWorkPerVertex = 150;

// The best move between each two parts that touch, and a trial of several such moves.
class PathBalancer {
 public:
  struct Move {
    Weight gain;
    Work stamp;  // of equal gains the latest goes first, which keeps a front together
    Vertex vertex;
    auto operator<=>(const Move&) const = default;
  };

  explicit PathBalancer(Partition& partition)
      : partition_(partition),
        queues_(partition.limits().part_count()),
        banned_(partition.graph().vertex_count()) {
    for (Vertex v : partition.boundary()) enqueue(v);
  }

  // Calls visit(other, loss) for each part that `part` can give to, or else take from.
  template <class Visit>
  void for_each_neighbour(Part part, bool giving, Visit visit) {
    for (const auto& [other, queue] : queues_[part])
      if (const auto move = giving ? best(part, other) : best(other, part))
        visit(other, -static_cast<double>(move->gain));
  }

  // Each part of the route gives its best vertex to the next. If that is not `better`, it is
  // undone, and the vertex most likely at fault is not tried again.
  template <class Better>
  bool attempt(std::span<const Part> route, Better better) {
    std::vector<std::pair<Vertex, Part>> undo;
    Vertex culprit = -1;
    Weight heaviest = -1;
    for (std::size_t i = 0; i + 1 < route.size(); ++i) {
      const auto move = best(route[i], route[i + 1]);
      if (!move) break;
      const auto convoy = partition_.convoy(move->vertex, kConvoyBudget);
      Weight weight = 0;
      for (Vertex v : convoy) {
        weight += partition_.graph().vertex_weight[v];
        undo.emplace_back(v, route[i]);
        shift(v, route[i + 1]);
      }
      if (weight >= heaviest || convoy.empty()) culprit = move->vertex, heaviest = weight;
      if (convoy.empty()) break;
    }
    if (better()) return true;
    if (culprit >= 0) banned_[culprit] = true;
    for (; !undo.empty(); undo.pop_back()) shift(undo.back().first, undo.back().second);
    return false;
  }

 private:
  void enqueue(Vertex v) {
    if (partition_.is_pinned(v) || partition_.graph().vertex_weight[v] == 0) return;
    for (const auto& link : partition_.links(v)) {
      queues_[link.part].try_emplace(partition_.part(v));
      queues_[partition_.part(v)][link.part].push(
          {link.weight - partition_.inside(v), partition_.work += 10, v});
    }
  }

  void shift(Vertex v, Part to) {
    partition_.move(v, to);
    enqueue(v);
    for (Arc a : partition_.graph().arcs(v)) enqueue(partition_.graph().head[a]);
  }

  std::optional<Move> best(Part from, Part to) {
    for (auto& queue = queues_[from][to]; !queue.empty(); queue.pop()) {
      const Move& top = queue.top();
      partition_.work += 15;
      if (!banned_[top.vertex] && partition_.part(top.vertex) == from &&
          partition_.link(top.vertex, to) && partition_.gain(top.vertex, to) == top.gain)
        return top;
    }
    return std::nullopt;
  }

  Partition& partition_;
  std::vector<std::map<Part, std::priority_queue<Move>>> queues_;
  std::vector<char> banned_;
};

bool has_room(const Partition& partition, Part part) {
  return partition.load(part) < partition.limits().capacities[part];
}

bool has_spare(const Partition& partition, Part part) {
  return partition.load(part) > partition.limits().minimums[part];
}

// Dijkstra's search for a part that can take from an overfull one, or give to an underfull one.
class Router {
 public:
  Router(Partition& partition, PathBalancer& balancer)
      : partition_(partition), balancer_(balancer), labels_(partition.limits().part_count()) {}

  // In the order of giving; empty if there is none.
  std::vector<Part> cheapest_route(Part start) {
    const bool giving = partition_.load(start) > partition_.limits().capacities[start];
    using Entry = std::pair<double, Part>;
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
    labels_[start] = {++search_, 0, kNoPart};
    for (queue.emplace(0, start); !queue.empty();) {
      const Entry top = queue.top();
      const Part part = top.second;
      queue.pop();
      if (top.first > labels_[part].distance) continue;
      partition_.work += 10;
      if (giving ? has_room(partition_, part) : has_spare(partition_, part)) {
        std::vector<Part> route;
        for (Part at = part; at != kNoPart; at = labels_[at].before) route.push_back(at);
        if (giving) std::ranges::reverse(route);
        return route;
      }
      balancer_.for_each_neighbour(part, giving, [&](Part next, double loss) {
        // A little for each hop, so that of equally cheap routes the shortest is taken.
        const double distance = top.first + std::max(loss, 0.0) + 0.25;
        if (labels_[next].search == search_ && labels_[next].distance <= distance) return;
        labels_[next] = {search_, distance, part};
        queue.emplace(distance, next);
      });
    }
    return {};
  }

 private:
  struct Label {
    std::int64_t search;
    double distance;
    Part before;
  };

  Partition& partition_;
  PathBalancer& balancer_;
  std::vector<Label> labels_;
  std::int64_t search_ = 0;
};

// Moves the loosest vertices to the part that most lacks weight, wherever that lowers the excess.
void balance_by_leaps(Partition& partition, const Control& control) {
  const Limits& limits = partition.limits();
  const auto need = [&](Part part) {
    const Weight load = partition.load(part);
    return std::tuple(std::max<Weight>(0, limits.minimums[part] - load),
                      limits.capacities[part] - load, part);
  };
  std::priority_queue<std::tuple<Weight, Weight, Part>> takers;
  for (Part part = 0; part < limits.part_count(); ++part) takers.push(need(part));
  const Graph& graph = partition.graph();
  std::priority_queue<std::pair<Weight, Vertex>> loosest;
  const auto enqueue = [&](Vertex v) {
    const Part part = partition.part(v);
    const bool wanted =
        std::get<0>(takers.top()) > 0 || partition.load(part) > limits.capacities[part];
    if (wanted && !partition.is_pinned(v)) loosest.emplace(-partition.inside(v), v);
    partition.work += wanted ? 15 : 1;
  };
  for (Vertex v : graph.vertices()) enqueue(v);
  while (!loosest.empty() && partition.excess() > 0 && !control.stopped()) {
    const Vertex v = loosest.top().second;
    loosest.pop();
    while (takers.top() != need(std::get<2>(takers.top()))) takers.pop();
    const Part from = partition.part(v), to = std::get<2>(takers.top());
    const auto change = [&](Part part, Weight added) {
      return partition.excess_at(part, partition.load(part) + added) -
             partition.excess_at(part, partition.load(part));
    };
    const Weight weight = graph.vertex_weight[v];
    if (from == to || change(from, -weight) + change(to, weight) >= 0) continue;
    partition.move(v, to);
    for (Part part : {from, to}) takers.push(need(part));
    for (Arc a : graph.arcs(v))
      if (partition.part(graph.head[a]) == from) enqueue(graph.head[a]);
  }
}

}  // namespace

void balance_along_paths(Partition& partition, const Control& control) {
  if (partition.excess() == 0) return;
  PathBalancer balancer(partition);
  Router router(partition, balancer);
  const Graph& graph = partition.graph();
  const Work limit =
      partition.work + kPathWorkPerItem * (Work{100} + graph.vertex_count() + graph.arc_count());
  for (Part part = 0; part < partition.limits().part_count(); ++part) {
    int failures = 0;
    while (partition.excess_at(part, partition.load(part)) > 0 && failures < kMaxFailures &&
           partition.work < limit && !control.stopped()) {
      const std::vector<Part> route = router.cheapest_route(part);
      if (route.empty()) break;
      const Weight before = partition.excess();
      const bool lowered = balancer.attempt(route, [&] { return partition.excess() < before; });
      failures = lowered ? 0 : failures + 1;
    }
  }
  if (partition.excess() > 0 && !partition.limits().connected && !control.stopped())
    balance_by_leaps(partition, control);
}

// Bellman and Ford's labels, which are kept from one cycle to the next. An extra node closes each
// path from a part with weight to spare to a part with room.
void improve_along_cycles(Partition& partition, const Control& control) {
  if (control.stopped()) return;
  PathBalancer balancer(partition);
  const Part outside = partition.limits().part_count();
  const Work limit = partition.work + kCycleWorkPerVertex * (20 + std::ssize(partition.boundary()));
  std::vector<double> label(outside + 1);
  std::vector<Part> before(outside + 1, kNoPart);
  std::vector<char> waiting(outside + 1, true);
  std::deque<Part> queue(outside + 1);
  std::iota(queue.begin(), queue.end(), 0);
  const auto wake = [&](Part part) {
    if (!std::exchange(waiting[part], true)) queue.push_back(part);
  };
  while (!queue.empty() && partition.work < limit && !control.stopped()) {
    const Part part = queue.front();
    queue.pop_front();
    waiting[part] = false;
    std::vector<Part> route;
    const auto relax = [&](Part next, double loss) {
      ++partition.work;
      if (!route.empty() || label[part] + loss >= label[next]) return;
      for (Part at = part; at != kNoPart && (route.empty() || route.back() != next);
           at = before[at])
        route.push_back(at);
      partition.work += std::ssize(route);
      if (route.back() == next) return;
      route.clear();
      label[next] = label[part] + loss, before[next] = part;
      wake(next);
    };
    if (part == outside) {
      for (Part next = 0; next < outside; ++next)
        if (has_spare(partition, next)) relax(next, 0);
    } else {
      balancer.for_each_neighbour(part, true, relax);
      if (has_room(partition, part)) relax(outside, 0);
    }
    if (route.empty()) continue;
    for (Part member : route) before[member] = kNoPart, wake(member);
    std::ranges::reverse(route);
    if (const auto gap = std::ranges::find(route, outside); gap != route.end()) {
      std::rotate(route.begin(), gap + 1, route.end());
      route.pop_back();
    } else {
      route.push_back(route.front());
    }
    const auto quality = partition.quality();
    balancer.attempt(route, [&] { return partition.quality() < quality; });
  }
}

}  // namespace evencut
