// Vertices by the cost of their best move, which is worked out again before it is believed.
#pragma once

#include <functional>
#include <limits>
#include <queue>
#include <utility>
#include <vector>

#include "core/graph.hpp"

namespace evencut::subdomains {

struct Move {
  void consider(Part part, double price) {
    if (price < cost) to = part, cost = price;
  }

  Vertex vertex;
  Part to = kNoPart;
  double cost = std::numeric_limits<double>::infinity();
};

class MoveQueue {
 public:
  explicit MoveQueue(std::function<Move(Vertex)> best_move) : best_move_(std::move(best_move)) {}

  void offer(Vertex v) {
    if (const Move move = best_move_(v); move.to != kNoPart) heap_.emplace(-move.cost, v);
  }

  // One move changes little for a hub, and to price its moves is dear.
  void offer_neighbours(const Graph& graph, Vertex v) {
    for (Arc a : graph.arcs(v))
      if (graph.degree(graph.head[a]) <= kHubRatio * graph.degree(v)) offer(graph.head[a]);
  }

  // A move to kNoPart if there is none.
  Move pop() {
    while (!heap_.empty()) {
      const Vertex v = heap_.top().second;
      heap_.pop();
      const Move move = best_move_(v);
      if (move.to == kNoPart) continue;
      if (heap_.empty() || move.cost <= kTolerance - heap_.top().first) return move;
      heap_.emplace(-move.cost, v);
    }
    return {};
  }

 private:
  static constexpr std::int64_t kHubRatio = 4;
  static constexpr double kTolerance = 0.25;

  std::function<Move(Vertex)> best_move_;
  std::priority_queue<std::pair<double, Vertex>> heap_;
};

}  // namespace evencut::subdomains
