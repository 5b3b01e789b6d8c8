// Greedy graph growing and Fiduccia-Mattheyses passes, for two sides. A pin names a side.
#pragma once

#include <array>
#include <utility>
#include <vector>

#include "multilevel/context.hpp"
#include "multilevel/initial/gain_heap.hpp"
#include "multilevel/level.hpp"

namespace evencut::multilevel {

struct Bisection {
  std::vector<Side> sides;
  std::pair<Weight, Weight> quality;  // the overload and the cut: the lower, the better
};

class TwoWayFm {
 public:
  TwoWayFm(const Level& level, Capacities capacities, Context& context);

  // Starts with one side grown from its pins, or from a random vertex, to the given weight.
  void grow(Side side, Weight target);
  void start_from(std::vector<Side> sides);
  void refine();

  Bisection result() const { return {sides_, quality()}; }

 private:
  std::pair<Weight, Weight> quality() const;
  bool is_free(Vertex v) const { return !locked_[v] && level_.pin(v) == kNoPart; }
  bool pass();
  Side side_to_move_from();
  template <class Touch>
  void move(Vertex v, Touch touch);

  const Level& level_;
  const Capacities capacities_;
  Context& context_;
  std::vector<Side> sides_;
  std::vector<Weight> gain_, degree_;
  std::vector<char> locked_;
  std::vector<Vertex> moved_;
  std::array<GainHeap, 2> heaps_;
  std::array<Weight, 2> loads_{};
  Weight cut_ = 0;
};

}  // namespace evencut::multilevel
