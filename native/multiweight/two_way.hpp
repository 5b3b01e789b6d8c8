// Fiduccia and Mattheyses's search for two sides, with a queue for each side and kind of weight.
#pragma once

#include <vector>

#include "multilevel/initial/gain_heap.hpp"
#include "multiweight/layers.hpp"

namespace evencut::multiweight {

struct Halving {
  Part first_of_second;  // pins from this part on belong to side 1
  // For each kind of weight: what side 1 should hold, and how much less and more it may.
  std::vector<double> targets, below, above;
};

struct Sides {
  std::vector<Side> sides;
  double cost = 0;  // the cut, and a penalty for the balance
};

class TwoWaySearch {
 public:
  TwoWaySearch(const Layer& layer, const Halving& halving, Context& context);

  // From a side that is grown around a random vertex, or else from sides drawn at random.
  Sides from_nothing(bool grows);
  Sides from(std::vector<Side> sides);

 private:
  void start_from(std::vector<Side> sides);
  void grow(double fraction);
  Sides refine();
  bool pass();
  template <class Touch>
  void move(Vertex v, Touch touch);
  Vertex pop_best();
  double excess(int kind, double surplus) const;
  double cost() const;

  const Layer& layer_;
  const Halving& halving_;
  Context& context_;
  const Typical typical_;
  std::vector<double> surplus_, lowest_, highest_;  // of side 1, in typical vertices
  // A vertex waits with those whose largest weight is of the same kind.
  std::vector<int> kind_of_;
  std::vector<Vertex> place_;
  std::vector<std::vector<Vertex>> members_;
  std::vector<multilevel::GainHeap> heaps_;
  std::vector<Side> sides_;
  std::vector<Weight> gain_, degree_;
  std::vector<std::uint8_t> is_locked_;
  Weight cut_ = 0;
};

}  // namespace evencut::multiweight
