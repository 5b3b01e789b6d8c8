// A part's limits on weight as a quadratic penalty, with the multiplier of an augmented Lagrangian.
#pragma once

#include <algorithm>
#include <cmath>

namespace evencut::multilevel {

// Weights are counted in typical vertices.
class Spring {
 public:
  Spring() = default;
  // `over` is the load less the capacity, and `under` the minimum less the load. Each of `sharers`
  // domains changes the load without seeing the others, so it counts its own changes that often.
  Spring(double over, double under, double stiffness, double sharers)
      : over_(over), under_(under), sharers_(sharers), scale_(stiffness / (8 * sharers)) {}

  bool has_room() const { return over_ < 0; }

  // The rise of stiffness / 2 * stretch^2.
  double cost_of(double added) const {
    const double felt = added * sharers_;
    return scale_ * (square(over_ + felt) - square(over_) + square(under_ - felt) - square(under_));
  }
  // No unit of weight that leaves gains more than this.
  double pull() const {
    return 4 * scale_ * sharers_ * (over_ + std::abs(over_) - under_ - std::abs(under_));
  }
  void add(double added) { over_ += added * sharers_, under_ -= added * sharers_; }

 private:
  // Four times the square of the positive part, without a branch.
  static double square(double x) { return (x + std::abs(x)) * (x + std::abs(x)); }

  double over_ = 0, under_ = 0, sharers_ = 1, scale_ = 0;
};

}  // namespace evencut::multilevel
