#include "check.hpp"
#include "enumeration/exact_cover.hpp"
#include "enumeration/sweep_order.hpp"

namespace evencut::tests {
namespace {

Graph with_small_edges(const Graph& graph) {
  std::vector<Weight> weights = graph.arc_weight;
  for (Weight& weight : weights) weight %= 1000;
  return {graph.first, graph.head, weights, graph.vertex_weight};
}

PartRules random_rules(const Graph& graph, Random& random) {
  const Weight third = graph.total_vertex_weight / 3;
  return {1 + third / (1 + random.below(4)), 1 + third + third / (1 + random.below(4)),
          random.below(2) == 1};
}

std::vector<std::int32_t> random_prizes(const Graph& graph, Random& random) {
  const std::int32_t most = random.below(2) ? 500 : PartEnumerator::kMaxPrize;
  std::vector<std::int32_t> prizes(graph.vertex_count());
  for (auto& prize : prizes) prize = random.below(2 * most + 1) - most;
  return prizes;
}

VertexSet members_of(const std::vector<Side>& sides, Side side) {
  VertexSet set;
  for (Vertex v = 0; v < std::ssize(sides); ++v)
    if (sides[v] == side) set.flip(v);
  return set;
}

const Test listing("the enumeration misses no cheap part", 500, [](Random& random) {
  const Graph graph = with_small_edges(random_graph(random, 9));
  check(sweep_order(graph, 3).order.size() == graph.vertex_weight.size());
  PartEnumerator pricing(graph, random_rules(graph, random), 1 + random.below(40));
  pricing.set_prizes(random_prizes(graph, random));
  const std::int32_t limit = random.below(2) ? random.below(2000) : PartEnumerator::kMaxCost;
  const auto lister =
      random.below(2) ? &PartEnumerator::cheapest : &PartEnumerator::cheapest_by_first_vertex;
  const PartList list = (pricing.*lister)(limit, 1 + random.below(60), 1'000'000, Control());
  check(list.complete_below > -PartEnumerator::kMaxCost);
  for (const PricedPart& part : list.parts) check(pricing.cost_of(part.members) == part.cost);
  for_each_assignment(graph, 2, [&](const std::vector<Side>& sides) {
    const VertexSet set = members_of(sides, 1);
    const auto cost = pricing.cost_of(set);
    const auto times = std::ranges::count(list.parts, set, &PricedPart::members);
    check(times == 1 || (times == 0 && (!cost || *cost >= list.complete_below)));
  });
});

const Test covering("the exact cover finds a partition if one fits", 300, [](Random& random) {
  const Graph graph = with_small_edges(random_graph(random, 7));
  PartEnumerator pricing(graph, random_rules(graph, random), 1 + random.below(40));
  pricing.set_prizes(random_prizes(graph, random));
  const PartList all = pricing.cheapest(PartEnumerator::kMaxCost, 1000, 1'000'000, Control());
  if (all.parts.empty()) return;
  const std::int32_t floor = all.parts[0].cost;
  std::int64_t least_excess = kMaxTotalWeight;
  for_each_assignment(graph, 3, [&](const std::vector<Side>& sides) {
    std::int64_t excess = 0;
    for (Side side : {0, 1, 2}) {
      const auto cost = pricing.cost_of(members_of(sides, side));
      if (!cost) return;
      excess += *cost - floor;
    }
    least_excess = std::min(least_excess, excess);
  });
  for (std::int64_t allowance : {least_excess - 1, least_excess}) {
    const ExactCover cover(pricing, graph, all.parts, 3, floor, allowance);
    const bool fits = allowance == least_excess && least_excess < kMaxTotalWeight;
    check(cover.search(0, cover.branch_count(), 1, Control()).assignment.empty() != fits);
  }
});

}  // namespace
}  // namespace evencut::tests
