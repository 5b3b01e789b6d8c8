// The simplex relaxation of Calinescu, Karloff and Rabani, with limits on the parts' weights:
//
//     minimise    sum over edges uv of c(uv)/2 * sum over parts p of |x(u,p) - x(v,p)|
//     subject to  each x(v,.) is a distribution over v's domain, and
//                 least(p) <= sum over v of w(v) x(v,p) <= most(p).
//
// Its dual is a flow and a price for each part. This solves both roughly, in single precision, by
// the alternating direction method of multipliers. Nothing here is a proof: reduced_costs.hpp makes
// one of any flows and prices. See docs/many-parts.md.
#pragma once

#include <memory>
#include <vector>

#include "core/control.hpp"
#include "kway/domains.hpp"
#include "kway/lanes.hpp"
#include "kway/parameters.hpp"
#include "kway/quotient.hpp"

namespace evencut {

// A number for each part and each of some items.
struct PartTable {
  PartTable() = default;
  PartTable(std::size_t items, Part parts)
      : blocks((parts + kLanes - 1) / kLanes), values(items * blocks, all(0)) {}

  Lanes* operator[](std::size_t item) { return values.data() + item * blocks; }
  const Lanes* operator[](std::size_t item) const { return values.data() + item * blocks; }
  float at(std::size_t item, Part part) const {
    return (*this)[item][part / kLanes][part % kLanes];
  }
  void set(std::size_t item, Part part, float value) {
    (*this)[item][part / kLanes][part % kLanes] = value;
  }

  std::int32_t blocks = 0;
  std::vector<Lanes> values;
};

// Costs are in `cost_unit`, and vertex weights are fractions of their total.
struct Relaxation {
  // Every vertex spread evenly, and no flow.
  Relaxation(Quotient graph, Part parts, Weight cutoff);
  // Carries over what is known of a finer quotient.
  Relaxation(Quotient graph, const Relaxation& finer);

  // Iterates until the dual value passes `threshold`, or clearly will not. No cut of interest
  // weighs more than that. Returns the work.
  Work solve(const Domains& domains, Weight threshold, const KwayParameters& parameters,
             const Control& control);

  // The part in its domain that has the most of a vertex of the quotient.
  Part likeliest_part(Vertex v, const Domains& domains) const;
  std::size_t bytes() const;

  Quotient quotient;
  double cost_unit;
  PartTable x, pressure;  // for each vertex; the second holds the multipliers of its domain
  PartTable flow;         // for each edge, from its high end to its low end
  PartTable price;        // one item
};

}  // namespace evencut
