// Vertices that are to be ordered, with their halo: the neighbours that are eliminated after them
// all. The nonzeros in a piece's columns depend on the piece's own order and on nothing else.
#pragma once

#include <span>
#include <vector>

#include "core/graph.hpp"

namespace evencut::ordering {

using Order = std::vector<Vertex>;
using Unknowns = std::int32_t;  // the rows of the matrix that a vertex stands for
inline constexpr Vertex kNone = -1;

// The halo is numbered last, and has no rows.
struct Piece {
  Vertex size() const { return static_cast<Vertex>(first.size()) - 1; }
  Vertex size_with_halo() const { return static_cast<Vertex>(weight.size()); }
  std::span<const Vertex> neighbours(Vertex v) const {
    return {head.data() + first[v], head.data() + first[v + 1]};
  }
  void end_row() { first.push_back(static_cast<Arc>(head.size())); }

  std::vector<Arc> first{0};
  std::vector<Vertex> head;
  std::vector<Unknowns> weight;
};

Order identity_order(Vertex size);

// Cuts smaller pieces out of one.
class PieceCutter {
 public:
  explicit PieceCutter(const Piece& whole) : whole_(whole), local_(whole.weight.size(), kNone) {}

  // Numbers the vertices as they are listed. Their other neighbours become the halo.
  Piece cut(std::span<const Vertex> vertices);

 private:
  const Piece& whole_;
  std::vector<Vertex> local_, members_;
};

}  // namespace evencut::ordering
