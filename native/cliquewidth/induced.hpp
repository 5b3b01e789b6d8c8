// Grows an induced subgraph that stays within a class of graphs.
#pragma once

#include <span>
#include <vector>

#include "core/control.hpp"
#include "core/graph.hpp"

namespace evencut::structured {

enum class GraphClass { kEdgeless, kCluster, kCograph, kForest };

struct Growth {
  std::vector<Vertex> refused;
  std::vector<Vertex> merges;  // of the cotree, if they were asked for
  Work work = 0;
};

// Takes each of the distinct vertices in turn, unless it would leave the class. Ends early with
// the first refusal beyond `most_refused`, or on a stop.
Growth grow_induced(const Graph& graph, GraphClass kind, std::span<const Vertex> order,
                    Vertex most_refused, bool with_merges, const Control& control);

}  // namespace evencut::structured
