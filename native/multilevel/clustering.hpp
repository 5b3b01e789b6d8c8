// The groups that one level of coarsening contracts, and the subgraph that some vertices induce.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/control.hpp"
#include "core/graph.hpp"

namespace evencut {

// Merges vertices of equal keys along heavy edges, into groups of at most `most_weight`. Unless
// groups must be `connected`, those left over are paired with others that have the same neighbour.
// Groups are numbered from 0, in order of their first vertex.
std::vector<Vertex> cluster(const Graph& graph, std::span<const std::int64_t> keys,
                            Weight most_weight, bool connected, std::uint64_t seed,
                            const Control& control);

// Vertex i of the subgraph is members[i].
Graph subgraph(const Graph& graph, std::span<const Vertex> members);

}  // namespace evencut
