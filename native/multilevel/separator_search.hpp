// Local search for separators: a separator vertex joins one side, and its neighbours on the other
// side take its place.
#pragma once

#include <cstdint>
#include <vector>

#include "core/control.hpp"
#include "core/graph.hpp"

namespace evencut {

// `parts` is 0, 1 or, for the separator, 2, with no edge between 0 and 1. Lowers the separator's
// weight plus what the heavier side would have to give up to it. Returns the work done.
Work move_separator(const Graph& graph, Weight max_difference, std::vector<Side>& parts,
                    std::uint64_t seed, const Control& control);

}  // namespace evencut
