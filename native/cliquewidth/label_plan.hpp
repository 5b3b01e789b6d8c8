// The fewest labels that an expression with a given tree of unions can have at each node.
#pragma once

#include <span>
#include <vector>

#include "core/control.hpp"
#include "core/graph.hpp"

namespace evencut::structured {

inline constexpr Vertex kUnion = -1;
inline constexpr std::int32_t kFinished = -1;

// Vertices below a node that have the same edges to the rest of the tree, and at least one. Those
// with none are finished, and need no label.
struct Label {
  Vertex size;
  Vertex member;
  std::int32_t becomes = kFinished;  // its label in the parent
};

struct Join {
  std::int32_t left, right;  // a label of each child
  Weight weight;             // of each edge
};

struct PlanNode {
  Vertex vertex = kUnion;
  std::int32_t left = 0, right = 0;
  Vertex size = 1;
  Weight weight = 0;  // in the plan's unit
  std::vector<Label> labels;
  std::vector<Join> joins;
};

// What two vertices must agree in to share a label. Each includes those before it.
enum class Likeness { kNeighbours, kEdgeWeights, kVertexWeight };

struct LabelPlan {
  // The tree is in postfix order, each entry a vertex or kUnion. Vertices outside it are ignored.
  LabelPlan(const Graph& graph, std::span<const Vertex> tree, Likeness likeness,
            std::int32_t most_labels, const Control& control);

  Weight weight_of(Vertex v) const { return graph.vertex_weight[v] / unit; }

  const Graph& graph;
  Likeness likeness;
  std::vector<PlanNode> nodes;
  Weight unit = 0;        // divides the weight of every vertex in the tree
  bool complete = false;  // false after a stop, or if a node needs too many labels
  Work work = 0;
};

}  // namespace evencut::structured
