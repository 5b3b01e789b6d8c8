// Lists the possible parts of least cost, where a part's cost is its boundary less its prizes. Its
// true weight is within the limits, and it is connected if that is asked for.
//
// The vertices are decided in the order of their numbers. For each step, each choice on the
// frontier and each range of weight so far, a table bounds the cost still to come. A depth-first
// search follows the tables, and keeps exact account. See docs/districts.md.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "core/control.hpp"
#include "enumeration/vertex_set.hpp"

namespace evencut {

struct PartRules {
  Weight least, most;  // 0 < least <= most
  bool connected;
};

struct PricedPart {
  VertexSet members;
  std::int32_t cost;
};

struct PartList {
  std::vector<PricedPart> parts;  // cheapest first
  // Every part that is not listed costs at least this.
  std::int32_t complete_below = 0;
  Work work = 0;
};

class PartEnumerator {
 public:
  // With these limits on the total edge weight and on each prize, no sum overflows.
  static constexpr std::int32_t kMaxTotal = 1 << 20, kMaxPrize = 1 << 21;
  static constexpr std::int32_t kMaxCost = kMaxTotal + VertexSet::kMaxVertices * kMaxPrize;

  // The tables have about `buckets` entries in each of the rows that `sweep_order` counts.
  PartEnumerator(const Graph& graph, PartRules rules, std::int32_t buckets);

  Work set_prizes(std::span<const std::int32_t> prizes);

  // The parts that cost less than `limit`, or the `count` cheapest of them. It ends early, and
  // then vouches for nothing, if it is stopped or the budget runs out.
  PartList cheapest(std::int32_t limit, std::size_t count, Work budget,
                    const Control& control) const;

  // Likewise, but `count` for each first vertex, which makes for a varied list.
  PartList cheapest_by_first_vertex(std::int32_t limit, std::size_t count, Work budget,
                                    const Control& control) const;

  // Nothing if the set is no possible part.
  std::optional<std::int32_t> cost_of(const VertexSet& set) const;

  const Graph& graph() const { return graph_; }

 private:
  struct Move {
    std::uint32_t row;  // of the next step
    std::int32_t cut;   // of the edges to earlier vertices
  };
  // Before a vertex is decided. Bit i of a row says whether the frontier's i-th vertex is chosen.
  struct Step {
    VertexSet frontier;
    std::vector<std::array<Move, 2>> moves;  // by row: leaving the vertex out, and choosing it
    std::vector<std::int32_t> to_come;       // by row and bucket
  };
  class Search;

  void plan_step(Vertex v);
  void fill_step(Vertex v);

  Graph graph_;
  Neighbourhoods neighbours_;
  PartRules rules_;
  Weight bucket_width_;
  std::size_t buckets_;
  std::vector<Step> steps_;
  std::vector<std::int32_t> prizes_;
};

}  // namespace evencut
