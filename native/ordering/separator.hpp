// Multilevel vertex separators.
#pragma once

#include "core/control.hpp"
#include "ordering/level.hpp"
#include "ordering/spare_threads.hpp"

namespace evencut::ordering {

// The side of each vertex of a connected piece. Empty if nothing splits it evenly enough.
std::vector<Side> find_separator(const Piece& piece, const SeparatorParameters& parameters,
                                 std::uint64_t seed, SpareThreads& threads, const Control& control);

}  // namespace evencut::ordering
