#include "kway/reduced_costs.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "kway/inseparable.hpp"

namespace evencut {
namespace {

// Edge weights are scaled to a total of about 2^44 and vertex weights to at most 2^30. All prices
// together, times that total, stay below 2^58. So no sum comes near 2^63.
constexpr int kEdgeBits = 44, kVertexBits = 30, kPriceBits = 58;
constexpr Weight kLargest = std::numeric_limits<Weight>::max();

int shift_to_fit(double total, int bits) { return std::max(0, std::ilogb(total + 1) + 1 - bits); }

// Rounds towards 0. What is not a number becomes the lower limit.
Weight within(double value, Weight limit) {
  const auto size = static_cast<double>(limit);
  const auto rounded = static_cast<Weight>(value > -size ? std::min(value, size) : -size);
  return std::clamp(rounded, -limit, limit);
}

}  // namespace

// All rounding is a relaxation. Edge weights are rounded down, so a scaled cut is at most the
// scaled threshold. Vertex weights are rounded down too, and the limits widened to match.
ReducedCosts::ReducedCosts(const Relaxation& relaxation, const Domains& domains, Weight threshold)
    : quotient_(relaxation.quotient),
      parts_(domains.part_count()),
      max_weight_(std::min(threshold, kMaxTotalWeight / 2) * 2 + 2),
      extra_cost_(quotient_.member.size() * parts_) {
  const Graph& graph = quotient_.graph;
  auto total = static_cast<double>(threshold);
  for (Arc a : quotient_.arc_of_edge)
    total += static_cast<double>(std::min(graph.arc_weight[a], max_weight_));
  shift_ = shift_to_fit(total, kEdgeBits);
  factor_ = std::max<Weight>(
      1, static_cast<Weight>(std::ldexp(1, kEdgeBits) / (std::ldexp(total, -shift_) + 1)));
  const double unit = std::ldexp(relaxation.cost_unit * static_cast<double>(factor_), -shift_);
  slack_ = scaled(threshold);

  const auto whole = static_cast<double>(std::max<Weight>(graph.total_vertex_weight, 1));
  const int vertex_shift = shift_to_fit(whole, kVertexBits);
  Weight kept = 0;
  for (Weight weight : graph.vertex_weight) kept += weight >> vertex_shift;
  const Weight lost = graph.total_vertex_weight - (kept << vertex_shift);
  for (Part part = 0; part < parts_; ++part) {
    const Weight price =
        within(std::ldexp(relaxation.price.at(0, part) * unit / whole, vertex_shift),
               (Weight{1} << kPriceBits) / (kept + 1) / parts_);
    const Weight least = std::max<Weight>(domains.rules().least[part] - lost, 0) >> vertex_shift;
    const Weight most = domains.rules().most[part] >> vertex_shift;
    slack_ += price * std::min(price > 0 ? most : least, kept);
    for (Vertex v : graph.vertices())
      extra_cost_[std::size_t{1} * v * parts_ + part] =
          price * (graph.vertex_weight[v] >> vertex_shift);
  }

  std::vector<Weight> flow(quotient_.edges.size() * parts_);
  for (std::size_t e = 0; e < quotient_.edges.size(); ++e) {
    const Weight half = scaled(graph.arc_weight[quotient_.arc_of_edge[e]]) / 2;
    Weight* const low = &extra_cost_[std::size_t{1} * quotient_.edges[e].low * parts_];
    Weight* const high = &extra_cost_[std::size_t{1} * quotient_.edges[e].high * parts_];
    for (Part part = 0; part < parts_; ++part) {
      const Weight amount = flow[e * parts_ + part] =
          within(relaxation.flow.at(e, part) * unit, half);
      low[part] += amount, high[part] -= amount;
    }
  }
  for (Vertex v : graph.vertices()) {
    Weight* const cost = &extra_cost_[std::size_t{1} * v * parts_];
    const Vertex member = quotient_.member[v];
    Weight cheapest = kLargest;
    for (Part part = 0; part < parts_; ++part)
      if (domains.allows(member, part)) cheapest = std::min(cheapest, cost[part]);
    for (Part part = 0; part < parts_; ++part)
      cost[part] = domains.allows(member, part) ? cost[part] - cheapest : -1;
    slack_ -= cheapest;
  }
  work_ = std::ssize(flow) + std::ssize(extra_cost_);
  if (!refutes()) find_residuals(flow);
}

// The most that the flows can pay for an edge is f(p) - f(q), over different p and q.
void ReducedCosts::find_residuals(const std::vector<Weight>& flow) {
  const Graph& graph = quotient_.graph;
  residual_.resize(graph.arc_count());
  for (std::size_t e = 0; e < quotient_.edges.size(); ++e) {
    const Arc a = quotient_.arc_of_edge[e];
    const Weight weight = scaled(graph.arc_weight[a]), *amount = &flow[e * parts_];
    const auto [low, high] = quotient_.edges[e];
    Weight least = weight, second = weight, paid = -weight;
    for (Part part = 0; part < parts_; ++part) {
      if (extra_cost(high, part) < 0) continue;
      second = std::min(second, std::max(least, amount[part]));
      least = std::min(least, amount[part]);
    }
    for (Part part = 0; part < parts_; ++part) {
      if (extra_cost(low, part) < 0) continue;
      const bool is_least = amount[part] == least && extra_cost(high, part) >= 0;
      paid = std::max(paid, amount[part] - (is_least ? second : least));
    }
    residual_[a] = residual_[graph.reverse[a]] = weight - paid;
  }
  work_ += std::ssize(flow);
}

void ReducedCosts::exclude_dear_parts(Domains& domains) const {
  for (Vertex v = 0; v < quotient_.free_count; ++v)
    for (Part part = 0; part < parts_; ++part)
      if (extra_cost(v, part) > slack_) domains.exclude_from_all_like(quotient_.member[v], part);
}

// A vertex that leaves its cheapest part pays at least what the second cheapest costs, which acts
// as one more edge to that part's terminal.
std::vector<Vertex> ReducedCosts::inseparable_groups(float min_shrinkage, Work& work) const {
  const Graph& graph = quotient_.graph;
  std::vector<Vertex> terminal(parts_, -1);
  std::vector<WeightedEdge> edges;
  edges.reserve(quotient_.edges.size() + quotient_.free_count);
  for (std::size_t e = 0; e < quotient_.edges.size(); ++e)
    edges.push_back(
        {quotient_.edges[e].low, quotient_.edges[e].high, residual_[quotient_.arc_of_edge[e]]});
  for (Vertex v : graph.vertices() | std::views::reverse) {
    Part best = kUnplaced;
    Weight second = kLargest;
    for (Part part = 0; part < parts_; ++part) {
      const Weight cost = extra_cost(v, part);
      if (cost == 0 && best == kUnplaced)
        best = part;
      else if (cost >= 0)
        second = std::min(second, cost);
    }
    if (!quotient_.is_free(v))
      terminal[best] = v;
    else if (terminal[best] >= 0)
      edges.push_back({v, terminal[best], second});
  }
  return evencut::inseparable_groups(graph.vertex_count(), std::move(edges), slack_, min_shrinkage,
                                     work);
}

}  // namespace evencut
