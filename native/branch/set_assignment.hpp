// Assigns paths to sets, so that each set gets an equal portion of every region of the graph.
// It affects speed only, never correctness.
#pragma once

#include <vector>

#include "branch/path_extraction.hpp"

namespace evencut {

// On a stop, some paths are left out.
std::vector<std::vector<Arc>> assign_to_sets(const Graph& graph, std::vector<Path> paths,
                                             std::size_t set_count, const SetTuning& tuning,
                                             Random& random, const Control& control);

}  // namespace evencut
