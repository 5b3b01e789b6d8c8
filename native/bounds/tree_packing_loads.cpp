#include "bounds/tree_packing_loads.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace evencut {
namespace {

constexpr std::int64_t kMaxLoad = std::int64_t{1} << 61;
// Weights lose low bits until the scale has this many, so that rounding it costs nothing.
constexpr int kMinScaleBits = 20;

// The cheapest way to collect the total takes edges in order of falling load over weight, as in a
// fractional knapsack. Returns that ratio for the last edge that it needs.
double critical_ratio(const EdgeLoads& loads, std::span<const Weight> edge_weight) {
  struct Item {
    float ratio, load;
  };
  std::vector<Item> items;
  for (std::size_t e = 0; e < edge_weight.size(); ++e) {
    const auto load = static_cast<float>(loads.load[e]);
    if (load > 0) items.push_back({load / static_cast<float>(edge_weight[e]), load});
  }
  if (items.empty()) return 1;
  auto begin = items.begin(), end = items.end();
  auto missing = static_cast<double>(loads.total);
  while (end - begin > 1) {
    const auto middle = begin + (end - begin) / 2;
    std::nth_element(begin, middle, end, [](Item a, Item b) { return a.ratio > b.ratio; });
    double upper_half = 0;
    for (auto item = begin; item != middle; ++item) upper_half += item->load;
    if (upper_half >= missing) {
      end = middle;
    } else {
      missing -= upper_half;
      begin = middle;
    }
  }
  return begin->ratio;
}

}  // namespace

void EdgeLoads::add(const BallFlow& flow, std::int64_t multiplier) {
  for (auto [edge, units] : flow.amounts()) load[edge] += multiplier * units;
  total += multiplier * flow.excess();
}

void EdgeLoads::take(EdgeLoads& other) {
  if (other.total == 0) return;
  for (std::size_t e = 0; e < load.size(); ++e) load[e] += std::exchange(other.load[e], 0);
  total += std::exchange(other.total, 0);
}

void EdgeLoads::shift(int bits) {
  if (bits == 0) return;
  const int up = std::clamp(bits, 0, 62), down = std::clamp(-bits, 0, 62);
  total = total << up >> down;
  // An edge that has the whole total satisfies the inequality alone, and needs no more.
  for (std::int64_t& each : load) each = std::min(total, -(-(each << up) >> down));
}

LoadBound bound_of(const EdgeLoads& loads, std::span<const Weight> edge_weight) {
  const double ratio = critical_ratio(loads, edge_weight);
  // An edge of weight w has room for a load of (w >> dropped_bits) * scale.
  const int dropped_bits = std::clamp(kMinScaleBits - std::ilogb(ratio), 0, 62);
  const auto scale = std::max<std::int64_t>(1, std::llround(std::ldexp(ratio, dropped_bits)));
  const std::int64_t roomy = kMaxLoad / scale;  // a heavier edge has room for any load
  std::int64_t value = loads.total;
  for (std::size_t e = 0; e < edge_weight.size() && value > 0; ++e) {
    const Weight weight = edge_weight[e] >> dropped_bits;
    if (weight <= roomy) value -= std::max<std::int64_t>(0, loads.load[e] - weight * scale);
  }
  if (value <= 0) return {};
  return {std::min((value - 1) / scale + 1, kMaxTotalWeight >> dropped_bits) << dropped_bits,
          std::ldexp(static_cast<double>(value) / static_cast<double>(scale), dropped_bits)};
}

}  // namespace evencut
