// Nested dissection, in which each piece takes a greedy order instead if that has less fill.
#pragma once

#include "core/control.hpp"
#include "ordering/parameters.hpp"
#include "ordering/piece.hpp"

namespace evencut::ordering {

// Orders anew each largest subtree of the elimination tree that has at most `max_size` vertices,
// and keeps what lowers the fill. Returns the fill saved, which the threads do not change.
Weight reorder_subtrees(const Piece& graph, Order& order, Vertex max_size,
                        const Parameters& parameters, std::uint64_t seed, int threads,
                        const Control& control);

}  // namespace evencut::ordering
