#include "branch/contraction_sets.hpp"

#include "check.hpp"

namespace evencut::tests {
namespace {

const Test sets("edge sets keep to the quotas, and halved ones are never cut once", 400,
                [](Random& random) {
                  const Graph graph = random_graph(random, random.below(2) ? 9 : 40);
                  std::vector<std::int32_t> quota(graph.arc_count());
                  for (Arc a = 0; a < graph.arc_count(); ++a)
                    quota[a] = quota[graph.reverse[a]] = random.below(4);
                  const std::int32_t count = 1 + random.below(9);
                  const SetTuning tuning{100, 20, 1 + random.below(6), 0.15, 0.35, 2, 15, 2, 4};
                  const auto drawn = spread_paths(graph, quota, false, count, 3,
                                                  1 + random.below(20), tuning, 1, Control());
                  check(std::ssize(drawn) == count || std::ssize(drawn) == (count + 1) / 2);
                  for (const auto& arcs : drawn) {
                    for (Arc a : arcs) check(--quota[a] >= 0 && --quota[graph.reverse[a]] >= 0);
                    if (std::ssize(drawn) == count || graph.vertex_count() > 9) continue;
                    for_each_assignment(graph, 2, [&](const std::vector<Side>& sides) {
                      check(std::ranges::count_if(arcs, [&](Arc a) {
                              return sides[graph.tail(a)] != sides[graph.head[a]];
                            }) != 1);
                    });
                  }
                });

const Test contraction("contracting edges keeps the cuts that miss them", 200, [](Random& random) {
  const Graph graph = random_graph(random, 30);
  std::vector<Arc> arcs;
  for (Arc a = 0; a < graph.arc_count(); ++a)
    if (random.below(30) == 0) arcs.push_back(a);
  const std::vector<Vertex> group = groups_joined_by(graph, arcs);
  for (Arc a : arcs) check(group[graph.tail(a)] == group[graph.head[a]]);
  const Graph contracted = contract(graph, group);
  std::vector<Side> coarse(contracted.vertex_count()), fine;
  for (Side& side : coarse) side = static_cast<Side>(random.below(2));
  Weight load = 0;
  for (Vertex v : graph.vertices())
    load += fine.emplace_back(coarse[group[v]]) * graph.vertex_weight[v];
  for (Vertex g : contracted.vertices()) load -= coarse[g] * contracted.vertex_weight[g];
  check(load == 0 && cut_weight(graph, fine) == cut_weight(contracted, coarse));
});

const Test bridges("a bridge is the only edge of some cut", 1000, [](Random& random) {
  const int count = 1 + random.below(7);
  std::vector<Vertex> tails(random.below(12)), heads(tails.size());
  for (auto* ends : {&tails, &heads})
    for (Vertex& end : *ends) end = 3 * random.below(count);
  bool expected = false;
  for (int sides = 0; sides < 1 << count; ++sides) {
    int crossing = 0;
    for (std::size_t i = 0; i < tails.size(); ++i)
      crossing += (sides >> tails[i] / 3 ^ sides >> heads[i] / 3) & 1;
    expected |= crossing == 1;
  }
  check(has_bridge(tails, heads) == expected);
});

}  // namespace
}  // namespace evencut::tests
