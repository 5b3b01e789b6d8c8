// Fiduccia-Mattheyses passes that restore balance first and lower the cut second.
#pragma once

#include <cstdint>
#include <vector>

#include "core/control.hpp"
#include "core/graph.hpp"

namespace evencut {

// Never makes (weight over capacity, cut) worse. Returns the work done.
Work move_vertices(const Graph& graph, Capacities capacities, std::vector<Side>& sides,
                   std::uint64_t seed, const Control& control);

}  // namespace evencut
