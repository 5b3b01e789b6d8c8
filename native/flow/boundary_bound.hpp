// The packing bound of one part against the rest, as a number that can be added to others.
#pragma once

#include "core/control.hpp"
#include "core/graph.hpp"
#include "flow/packing_bound.hpp"

namespace evencut {

// Side 1 is the part. Values are in flow units, which depend on the graph alone.
class BoundaryBound {
 public:
  BoundaryBound(const Graph& graph, Weight least, Weight most);

  Side side(Vertex v) const { return bound_.network().side(v); }
  void fix(Vertex v, Side side) { bound_.fix(v, side), is_stale_ = true; }
  void release(Vertex v) { bound_.release(v), is_stale_ = true; }
  Work work() const { return own_work_ + bound_.network().work(); }

  // No cut below the cutoff is above this.
  Weight threshold(Weight cutoff) const { return bound_.slack(cutoff) + value(); }
  // The bound from the present flow, which may be negative.
  Weight value() const { return -1 - bound_.slack(0); }
  // Looks for a better price and flow, until the value is above `enough`. Returns the best value.
  Weight raise(Weight enough, const Control& control);

  // The side of v wherever the boundary is at most `slack` above value(), or kFree.
  Side forced_side(Vertex v, Weight slack) const { return bound_.forced_side(v, slack); }
  // How far the relaxation puts v into the part, from 0 to 1.
  double share(Vertex v) const { return (1 - mix_) * light_.sides[v] + mix_ * heavy_.sides[v]; }

 private:
  struct Cut {
    std::vector<Side> sides;
    double weight = 0, load = 0;
  };

  void measure(Cut& cut);

  const Graph& graph_;
  PackingBound bound_;
  double least_, most_, price_ = 0, mix_ = 0;
  Cut light_, heavy_;
  Weight best_ = 0;
  bool is_stale_ = true;
  Work own_work_ = 0;
};

}  // namespace evencut
