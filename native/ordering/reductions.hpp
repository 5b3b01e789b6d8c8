// Shrinks a graph before it is ordered: merges twins, and eliminates what is cheap in any order.
#pragma once

#include "ordering/piece.hpp"

namespace evencut::ordering {

class Reduction {
 public:
  // The graph has no halo.
  explicit Reduction(const Piece& graph);

  const Piece& core() const { return core_; }
  // The order of the whole graph that an order of the core stands for.
  Order expand(std::span<const Vertex> core_order) const;

 private:
  void merge_twins();
  void eliminate_cheap_vertices();
  void append_members(Vertex v, Order& order) const;

  Piece core_;
  Order eliminated_;
  // Each vertex of the core is a ring of the graph's vertices.
  std::vector<Vertex> member_, next_member_;
};

}  // namespace evencut::ordering
