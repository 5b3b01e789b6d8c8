// Sets of edges or vertices to contract, made of long paths that are spread over the graph.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "branch/path_extraction.hpp"
#include "core/control.hpp"
#include "core/graph.hpp"

namespace evencut {

// Returns `set_count` lists of arcs, or half as many, rounded up, of which none has a bridge: a cut
// that meets such a set does so twice. The edge of arc a is listed at most quota[a] times in all.
// That is all that correctness rests on, and it holds after a stop too.
// It aims at `paths_per_set` paths in each set, with `path_degree` edges leaving each path and
// twice as many leaving each loop.
// If `by_vertex`, an arc stands for its head, the quotas are those of the vertices, and the sets
// are never halved.
std::vector<std::vector<Arc>> spread_paths(const Graph& graph, std::span<const std::int32_t> quota,
                                           bool by_vertex, std::int32_t set_count,
                                           std::int32_t paths_per_set, std::int32_t path_degree,
                                           const SetTuning& tuning, std::uint64_t seed,
                                           const Control& control);

// Whether one of the edges, from tails[i] to heads[i], is on no cycle of the others.
bool has_bridge(std::span<const Vertex> tails, std::span<const Vertex> heads);

}  // namespace evencut
