// Takes paths out of a graph: connected lists of arcs that reach far, within a quota for each
// edge.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/control.hpp"
#include "core/graph.hpp"
#include "core/random.hpp"

namespace evencut {

using Path = std::vector<Arc>;

// Its values, and what they mean, are in src/evencut/methods/branch/parameters.py.
struct SetTuning {
  std::size_t path_yield;
  std::size_t loop_yield;
  std::int32_t ear_depth;
  double ear_fraction;
  double min_loop_fill;
  int divisions;
  std::size_t max_regions_per_path;
  int passes;
  std::size_t max_sets_compared;
};

struct PathOrder {
  // For each arc, or if `by_vertex` for each vertex, for which an arc to it then stands.
  std::span<const std::int32_t> quota;
  bool by_vertex;
  std::size_t count;
  std::int32_t degree;  // the edges that should leave each path
  const SetTuning& tuning;
};

// Nearly straight paths, with the edges that are left hung onto them.
std::vector<Path> cut_paths(const Graph& graph, const PathOrder& order, Random& random,
                            const Control& control);

// Long cycles with ears, so that none has a bridge. An edge that is listed twice counts as two.
// The quotas must be those of arcs.
std::vector<Path> cut_loops(const Graph& graph, const PathOrder& order, Random& random,
                            const Control& control);

}  // namespace evencut
