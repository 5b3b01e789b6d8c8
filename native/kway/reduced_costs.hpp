// The proof that flows and prices give, in integers.
//
// Let each part p have a flow f(p) within half of each edge's weight, and a price. Let
//
//     cost(v,p)     =  inflow of f(p) at v  +  price(p) w(v),
//     residual(uv)  =  c(uv) - (f(p) - f(q) from v to u), for u in p and v in q.
//
// Then for every partition, with each vertex at its own part,
//
//     cut  =  sum of cost(v, part of v)  -  sum of price(p) weight(p)  +  residuals of cut edges.
//
// The cheapest part of each vertex and the limits on the weights give a bound. What is left up to
// the threshold is the slack, and no partition of interest spends more on residuals and on dearer
// parts. All flows and prices are valid. See docs/many-parts.md.
#pragma once

#include <algorithm>
#include <vector>

#include "core/control.hpp"
#include "kway/domains.hpp"
#include "kway/relaxation.hpp"

namespace evencut {

class ReducedCosts {
 public:
  // For the partitions within the domains that cut at most `threshold`.
  ReducedCosts(const Relaxation& relaxation, const Domains& domains, Weight threshold);

  // Whether there is no such partition. If so, nothing else may be asked.
  bool refutes() const { return slack_ < 0; }
  // The least residual of each arc of the quotient.
  const std::vector<Weight>& residuals() const { return residual_; }
  // An edge weight in the units of the residuals.
  Weight scaled(Weight weight) const { return (std::min(weight, max_weight_) >> shift_) * factor_; }
  Work work() const { return work_; }

  // Keeps each vertex out of the parts that cost more than the slack.
  void exclude_dear_parts(Domains& domains) const;

  // A leader for each vertex of the quotient, which shares its part. Two vertices do if every cut
  // between them has more residual than the slack. It stops once a round of contractions merges
  // less than `min_shrinkage` of the vertices.
  std::vector<Vertex> inseparable_groups(float min_shrinkage, Work& work) const;

 private:
  Weight extra_cost(Vertex v, Part part) const {
    return extra_cost_[std::size_t{1} * v * parts_ + part];
  }
  void find_residuals(const std::vector<Weight>& flow);

  const Quotient& quotient_;
  const Part parts_;
  const Weight max_weight_;
  int shift_ = 0;
  Weight factor_ = 1, slack_ = 0;
  // For each vertex and part, the cost above the cheapest part; negative outside the domain.
  std::vector<Weight> extra_cost_, residual_;
  Work work_ = 0;
};

}  // namespace evencut
