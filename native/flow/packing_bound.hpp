// The flow and packing bounds of a partial assignment, as one priced flow.
//
// Let x(v) be 1 on side 1 and 0 on side 0, let each vertex demand `price` times its weight, and
// let f be any flow within the capacities. An edge uv adds at least f(u,v) (x(v) - x(u)) to a cut,
// so, summing over the edges,
//
//     cut  >=  sum of x(v) inflow(v)  =  price * weight(side 1)  +  sum of x(v) excess(v).
//
// Balance bounds the first term, and the best choice of each free x(v) bounds the second.
// At price 0 a maximum flow makes this the flow bound. At other prices the flow also packs
// fractional trees that feed the free vertices. Flow and price decide only how strong the bound
// is: it is valid for all of them. See docs/methods.md.
#pragma once

#include <vector>

#include "core/control.hpp"
#include "core/graph.hpp"
#include "flow/flow_network.hpp"

namespace evencut {

class PackingBound {
 public:
  enum class Verdict {
    kRefuted,    // no completion has a cut below the cutoff
    kCandidate,  // minimum_cut() may be a balanced cut below the cutoff
    kOpen,       // no price refutes this assignment, or the search was stopped
  };

  // The bound works on weights that are scaled to keep every sum within 64 bits.
  // All rounding is downwards, which relaxes the problem.
  struct Scale {
    explicit Scale(const Graph& graph);
    Weight edge(Weight weight) const { return (weight >> edge_shift) * edge_factor; }
    Weight vertex(Weight weight) const { return weight >> vertex_shift; }
    int vertex_shift, edge_shift;
    Weight edge_factor;
  };

  struct Snapshot {
    FlowNetwork::Snapshot network;
    Weight price = 0;
  };

  PackingBound(const Graph& graph, Capacities capacities);

  const FlowNetwork& network() const { return network_; }
  const Scale& scale() const { return scale_; }
  Weight price() const { return price_; }
  void fix(Vertex v, Side side) { network_.fix(v, side); }
  void release(Vertex v) { network_.release(v); }

  // Looks for a price and a flow that lift the bound to the cutoff.
  Verdict tighten(Weight cutoff, const Control& control);

  // How far the bound, in flow units, may still rise before it reaches the cutoff; negative if it
  // has.
  Weight slack(Weight cutoff) const;

  // The side that v takes in every completion that raises the bound by at most `slack`, or kFree.
  Side forced_side(Vertex v, Weight slack) const;

  std::vector<Side> minimum_cut() const;

  // The completion with the least cut minus `price` times the weight of side 1.
  std::vector<Side> minimum_cut_at(double price, const Control& control);

  // The relaxed optimum mixes a cut that is too light with one that is too heavy.
  // These are the vertices on which the two disagree.
  bool undecided(Vertex v) const { return light_cut_[v] != heavy_cut_[v]; }
  Side lighter_side() const { return price_ > 0 ? 1 : 0; }

  void save(Snapshot& snapshot) const;
  void restore(const Snapshot& snapshot);

 private:
  struct PriceRange;

  Weight threshold(Weight cutoff) const;
  Weight balance_term() const { return price_ * (price_ > 0 ? least_load_ : most_load_); }
  void set_price(Weight price);
  void route(Weight enough, const Control& control) {
    network_.route(lighter_side(), enough, control);
  }
  PriceRange prices_left_by_trivial_cuts(Weight threshold);

  const Graph& graph_;
  Scale scale_;
  FlowNetwork network_;
  std::vector<Weight> weight_;
  Weight least_load_, most_load_;  // of side 1
  Weight cut_step_;                // every cut is a multiple of it
  Weight price_ = 0, max_price_;
  std::vector<Side> light_cut_, heavy_cut_;
};

}  // namespace evencut
