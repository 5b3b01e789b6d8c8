#include "flow/packing_bound.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

namespace evencut {
namespace {

// Capacities sum to about 2^57 and demands to under 2^60, so a bound stays within 2^62.
constexpr int kCapacityBits = 57, kDemandBits = 60, kVertexWeightBits = 30;
// One step in price moves the bound by about 2^-12 of a unit of edge weight.
constexpr int kPriceResolutionBits = 12;
constexpr int kMaxPricesTried = 24;

int shift_to_fit(double total, int bits) { return std::max(0, std::ilogb(total + 1) + 1 - bits); }

Weight common_divisor(const std::vector<Weight>& weights) {
  Weight divisor = 0;
  for (std::size_t i = 0; i < weights.size() && divisor != 1; ++i)
    divisor = std::gcd(divisor, weights[i]);
  return std::max<Weight>(divisor, 1);
}

template <class Scaling>
std::vector<Weight> scaled(std::vector<Weight> weights, Scaling scaling) {
  for (Weight& weight : weights) weight = scaling(weight);
  return weights;
}

}  // namespace

// The prices at which the bound could still pass the threshold. Every cut limits them, because
// the bound never exceeds the cut's value plus the price of its imbalance. The range only steers
// the choice of price, so floating point is safe here.
struct PackingBound::PriceRange {
  double low, high, least_load, most_load;

  bool empty() const { return low + 1 > high - 1; }

  // `surplus` is the cut's value minus the threshold, and `load` the weight of its side 1.
  void limit_by_cut(double surplus, double load) {
    if (load < least_load)
      low = std::max(low, -surplus / ((surplus <= 0 ? least_load : most_load) - load));
    else if (load > most_load)
      high = std::min(high, surplus / (load - (surplus <= 0 ? most_load : least_load)));
    else if (surplus <= 0)
      high = low;
    else {
      if (load > least_load) high = std::min(high, surplus / (load - least_load));
      if (load < most_load) low = std::max(low, -surplus / (most_load - load));
    }
  }

  // Staying a little inside the range makes it shrink in fewer flows.
  Weight nearest(Weight price) const {
    const double margin =
        std::max(1.0, 0.1 * std::min(high - low, std::min(std::abs(low), std::abs(high))));
    return std::llround(
        std::max(low + margin, std::min(high - margin, static_cast<double>(price))));
  }
};

PackingBound::Scale::Scale(const Graph& graph)
    : vertex_shift(
          shift_to_fit(static_cast<double>(graph.total_vertex_weight), kVertexWeightBits)) {
  // In a split graph this sum can pass 64 bits.
  const double total = std::accumulate(graph.arc_weight.begin(), graph.arc_weight.end(), 0.0);
  edge_shift = shift_to_fit(total, kCapacityBits);
  const auto room =
      static_cast<Weight>(std::ldexp(1, kCapacityBits) / (std::ldexp(total, -edge_shift) + 1));
  edge_factor =
      std::clamp<Weight>(room, 1, (vertex(graph.total_vertex_weight) + 1) << kPriceResolutionBits);
}

PackingBound::PackingBound(const Graph& graph, Capacities capacities)
    : graph_(graph),
      scale_(graph),
      network_(graph, scaled(graph.arc_weight, [&](Weight w) { return scale_.edge(w); })),
      weight_(scaled(graph.vertex_weight, [&](Weight w) { return scale_.vertex(w); })),
      cut_step_(common_divisor(graph.arc_weight)),
      light_cut_(graph.vertex_count()),
      heavy_cut_(graph.vertex_count()) {
  Weight total = 0;
  for (Weight weight : weight_) total += weight;
  const Weight load_step = common_divisor(graph.vertex_weight);
  for (Weight& capacity : capacities) capacity -= capacity % load_step;
  least_load_ = total - std::min(total, scale_.vertex(capacities[0]));
  most_load_ = std::min(total, scale_.vertex(capacities[1]));
  max_price_ = (Weight{1} << kDemandBits) / (total + 1);
}

// A cut below the cutoff has a scaled value of at most this.
Weight PackingBound::threshold(Weight cutoff) const {
  if (cutoff <= 0) return -1;
  const Weight largest = std::min(cutoff - 1, graph_.total_edge_weight);
  return scale_.edge(largest - largest % cut_step_);
}

Weight PackingBound::slack(Weight cutoff) const {
  Weight bound = balance_term();
  for (Vertex v : graph_.vertices()) {
    const Weight excess = network_.excess(v);
    const Side side = network_.side(v);
    bound += side == 1 || (side == kFree && excess < 0) ? excess : 0;
  }
  return threshold(cutoff) - bound;
}

void PackingBound::set_price(Weight price) {
  price = std::clamp(price, -max_price_, max_price_);
  if (price == price_) return;
  for (Vertex v : graph_.vertices()) network_.add_demand(v, (price - price_) * weight_[v]);
  price_ = price;
}

// The two cuts that put all free vertices on one side cost nothing to evaluate.
PackingBound::PriceRange PackingBound::prices_left_by_trivial_cuts(Weight threshold) {
  std::array<Weight, 3> inflow{}, load{};
  for (Vertex v : graph_.vertices()) {
    const Side side = network_.side(v);
    inflow[side] += network_.excess(v) + price_ * weight_[v];
    load[side] += weight_[v];
    light_cut_[v] = side == 1;
    heavy_cut_[v] = side != 0;
  }
  const auto limit = static_cast<double>(max_price_);
  PriceRange range{-limit, limit, static_cast<double>(least_load_),
                   static_cast<double>(most_load_)};
  range.limit_by_cut(static_cast<double>(inflow[1] - threshold), static_cast<double>(load[1]));
  range.limit_by_cut(static_cast<double>(-inflow[0] - threshold),
                     static_cast<double>(load[1] + load[kFree]));
  return range;
}

PackingBound::Verdict PackingBound::tighten(Weight cutoff, const Control& control) {
  PriceRange range = prices_left_by_trivial_cuts(threshold(cutoff));
  for (int attempt = 0; attempt < kMaxPricesTried; ++attempt) {
    if (range.empty()) break;
    set_price(range.nearest(price_));
    Weight missing = slack(cutoff);
    if (missing >= 0) {
      route(missing, control);
      missing = slack(cutoff);
    }
    if (missing < 0) return Verdict::kRefuted;
    if (control.stopped()) break;

    Weight load = 0;
    for (Vertex v : graph_.vertices()) load += network_.cut_side(v) * weight_[v];
    const Weight surplus = price_ * load - balance_term() - missing;
    if (surplus <= 0 && least_load_ <= load && load <= most_load_) return Verdict::kCandidate;
    range.limit_by_cut(static_cast<double>(surplus), static_cast<double>(load));
    std::vector<Side>& kept = 2 * load < least_load_ + most_load_ ? light_cut_ : heavy_cut_;
    for (Vertex v : graph_.vertices()) kept[v] = network_.cut_side(v);
  }
  return Verdict::kOpen;
}

// Against the sign of its excess, v raises the bound by that excess, and by what its free
// neighbours could still pass to it: each either follows v at its own cost or cuts their edge.
Side PackingBound::forced_side(Vertex v, Weight slack) const {
  Weight cost_on_1 = std::max<Weight>(network_.excess(v), 0);
  Weight cost_on_0 = std::max<Weight>(-network_.excess(v), 0);
  for (Arc a : graph_.arcs(v)) {
    const Vertex u = graph_.head[a];
    const Weight excess = network_.excess(u);
    if (excess == 0 || network_.side(u) != kFree) continue;
    if (excess > 0)
      cost_on_1 += std::min(excess, network_.reverse_room(a));
    else
      cost_on_0 += std::min(-excess, network_.room(a));
  }
  return cost_on_1 > slack ? 0 : cost_on_0 > slack ? 1 : kFree;
}

std::vector<Side> PackingBound::minimum_cut() const {
  std::vector<Side> sides(graph_.vertex_count());
  for (Vertex v : graph_.vertices()) sides[v] = network_.cut_side(v);
  return sides;
}

std::vector<Side> PackingBound::minimum_cut_at(double price, const Control& control) {
  const double scaled_price = std::ldexp(price * static_cast<double>(scale_.edge_factor),
                                         scale_.vertex_shift - scale_.edge_shift);
  const auto limit = static_cast<double>(max_price_);
  set_price(std::llround(std::clamp(scaled_price, -limit, limit)));
  route(std::numeric_limits<Weight>::max(), control);
  return minimum_cut();
}

void PackingBound::save(Snapshot& snapshot) const {
  network_.save(snapshot.network);
  snapshot.price = price_;
}

void PackingBound::restore(const Snapshot& snapshot) {
  network_.restore(snapshot.network);
  price_ = snapshot.price;
}

}  // namespace evencut
