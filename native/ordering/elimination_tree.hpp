// The shape of the Cholesky factor, in nearly linear time and without forming it.
#pragma once

#include "ordering/piece.hpp"

namespace evencut::ordering {

struct EliminationTree {
  // An order with the same factor, in which each subtree is a range that ends with its root.
  Order postorder;
  // By vertex: the vertices in its subtree, and the unknowns of later vertices in its column.
  std::vector<Vertex> subtree_size;
  std::vector<Weight> below;
  Weight fill = 0;  // nonzeros below the diagonal, in the piece's columns
};

// Liu's tree, and the column counts of Gilbert, Ng and Peyton.
EliminationTree elimination_tree(const Piece& piece, std::span<const Vertex> order);

// Nonzeros below the diagonal in the columns of one vertex.
inline Weight block_fill(Weight unknowns, Weight below) {
  return unknowns * below + unknowns * (unknowns - 1) / 2;
}

}  // namespace evencut::ordering
