// Groups of links along chains; src/evencut/structure/chains.py has the argument for their use.
#pragma once

#include <vector>

#include "core/graph.hpp"

namespace evencut {

// Arcs that join links into groups that weigh at most `limit`.
std::vector<Arc> chain_arcs(const Graph& graph, Weight limit);

}  // namespace evencut
