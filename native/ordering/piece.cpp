#include "ordering/piece.hpp"

#include <numeric>

namespace evencut::ordering {

Order identity_order(Vertex size) {
  Order order(size);
  std::iota(order.begin(), order.end(), 0);
  return order;
}

Piece PieceCutter::cut(std::span<const Vertex> vertices) {
  Piece piece;
  members_.assign(vertices.begin(), vertices.end());
  std::size_t arcs = 0;
  Vertex count = 0;
  for (Vertex v : vertices) local_[v] = count++, arcs += whole_.neighbours(v).size();
  piece.first.reserve(count + 1);
  piece.head.resize(arcs);
  Arc arc = 0;
  for (Vertex v : vertices) {
    for (Vertex u : whole_.neighbours(v)) {
      if (local_[u] == kNone) local_[u] = count++, members_.push_back(u);
      piece.head[arc++] = local_[u];
    }
    piece.first.push_back(arc);
  }
  piece.weight.reserve(count);
  for (Vertex v : members_) piece.weight.push_back(whole_.weight[v]), local_[v] = kNone;
  return piece;
}

}  // namespace evencut::ordering
