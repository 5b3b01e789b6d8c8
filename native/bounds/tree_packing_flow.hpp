// One step of the tree packing: a flow from a root to a ball that is too heavy for one part.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "bounds/tree_packing_graph.hpp"
#include "bounds/tree_packing_lengths.hpp"
#include "core/control.hpp"

namespace evencut {

// The root sends each vertex of the ball its demand. At least the excess of the ball over the
// capacity must leave the root's part. So in every partition, with each amount capped at the
// excess,
//
//     the amounts on the cut edges sum to at least the excess.
//
// The flow is a mixture of trees: it is spread over paths that are nearly shortest.
class BallFlow {
 public:
  struct Amount {
    Edge edge;
    std::uint32_t units;
  };
  struct SignedAmount {
    Edge edge;
    std::int64_t units;  // from the lower end to the higher
  };
  // An edge by which flow may enter the vertex of rank `to` from an earlier one.
  struct Inlet {
    std::int32_t from, to;
    Edge edge;
    float length;
  };
  // The tree of edges around the root that carry the whole excess. More flow on them is free, so
  // they count as having no length.
  struct Core {
    std::vector<Vertex> vertices;  // the root first
    std::vector<Inlet> inlets;     // of each other vertex
  };

  explicit BallFlow(const PackingGraph& graph);

  // A path that is longer by `temperature` takes half as much. The ball ends at `reach` times the
  // radius that makes it cheapest, and the first attempt at a further `first_reach` of that.
  // Returns false if no ball of radius 2 is heavy enough.
  bool route(Vertex root, EdgeLengths lengths, float temperature, float reach, float first_reach);

  // The core of the last flow.
  const Core& core(EdgeLengths lengths);
  // For flows that will be summed, and capped only then: the amount on an edge is the excess if it
  // is in the core, and else has no cap. The capped sum is at most the sum of these amounts.
  bool route_for_sum(const Core& core, EdgeLengths lengths, float temperature, float reach);

  std::int64_t excess() const { return excess_; }
  // No edge is listed twice.
  std::span<const Amount> amounts() const { return {amounts_.data(), amount_count_}; }
  // After `route_for_sum`: the flow itself.
  std::span<const SignedAmount> signed_amounts() const { return signed_amounts_; }
  // The sum of length times amount, over the excess.
  float price(EdgeLengths lengths) const;
  Work work() const { return work_; }

 private:
  struct Label {
    float distance;
    std::int32_t rank;  // its place in the ball
  };
  struct WaveArc {
    Vertex tail;
    Arc arc;
  };

  bool route_from_core(EdgeLengths lengths, float temperature, float reach);
  float find_core(EdgeLengths lengths);
  void grow_ball(EdgeLengths lengths, float reach);
  bool admit(std::span<const Vertex> wave, float reach);
  void scan(EdgeLengths lengths, int bucket);
  void choose_fractions(float temperature);
  void send_demands();

  const PackingGraph& graph_;
  std::vector<Label> labels_;
  std::vector<std::vector<Vertex>> buckets_;
  std::vector<WaveArc> wave_arcs_;
  std::vector<Vertex> ball_;
  Core core_;
  std::vector<Inlet> inlets_, full_inlets_;
  std::vector<std::int32_t> fractions_;
  std::vector<float> soft_distance_;
  std::vector<std::int64_t> owed_;
  std::vector<Amount> amounts_;
  std::vector<SignedAmount> signed_amounts_;
  std::size_t wave_arc_count_ = 0, inlet_count_ = 0, amount_count_ = 0;
  std::int64_t excess_ = 0;
  double moment_ = 0;  // the sum of demand times distance
  Work work_ = 0;
};

}  // namespace evencut
