// Grows connected parts, from nothing or from the main pieces of a partition.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/control.hpp"
#include "multilevel/partition.hpp"

namespace evencut {

// Gives each vertex of kNoPart to a part beside it, the emptiest first. Empty parts get a seed.
void grow(const Graph& graph, const Limits& limits, std::span<const Weight> targets,
          std::vector<Part>& parts, std::uint64_t seed);

// Joins each part's pinned vertices by paths where it can, and then sets all that is neither in a
// piece with a pin nor in the heaviest piece of a part without pins to kNoPart.
void keep_main_pieces(const Graph& graph, const Limits& limits, std::vector<Part>& parts,
                      std::uint64_t seed, const Control& control);

// How many more pieces there are than parts that are not empty.
Vertex count_strays(const Graph& graph, std::span<const Part> parts, Part part_count);

}  // namespace evencut
