#include "branch/bisection_search.hpp"
#include "check.hpp"
#include "multilevel/local_search.hpp"

namespace evencut::tests {
namespace {

Capacities random_capacities(const Graph& graph, Random& random) {
  const Weight half = (graph.total_vertex_weight + 1) / 2;
  return {half + half / 8 * random.below(3), half + half / 8 * random.below(3)};
}

std::pair<Weight, Weight> overload_and_cut(const Graph& graph, Capacities room,
                                           const std::vector<Side>& sides) {
  for (Vertex v : graph.vertices()) room[sides[v]] -= graph.vertex_weight[v];
  return {-std::min<Weight>({room[0], room[1], 0}), cut_weight(graph, sides)};
}

std::vector<Side> random_sides(const Graph& graph, Random& random) {
  std::vector<Side> sides(graph.vertex_count());
  for (Side& side : sides) side = static_cast<Side>(random.below(2));
  return sides;
}

const Test search("a split or resumed search agrees with brute force", 1500, [](Random& random) {
  const Graph graph = random_graph(random, 10);
  const Capacities capacities = random_capacities(graph, random);
  const Weight none = graph.total_edge_weight + 1;
  Weight optimum = none, found = none;
  for_each_assignment(graph, 2, [&](const std::vector<Side>& sides) {
    if (auto [overload, cut] = overload_and_cut(graph, capacities, sides); !overload)
      optimum = std::min(optimum, cut);
  });
  Control control;
  for (std::vector<std::vector<Decision>> pending(1); !pending.empty();) {
    BisectionSearch search(graph, capacities, none, pending.back());
    pending.pop_back();
    while (!search.finished()) {
      if (const auto sides = search.run(1, control)) {
        const auto [overload, cut] = overload_and_cut(graph, capacities, *sides);
        check(overload == 0 && cut < found);
        control.lower_cutoff(found = cut);
      }
      if (random.below(4) > 0) continue;
      if (const auto branch = search.split()) pending.push_back(*branch);
      if (random.below(2) > 0) continue;
      for (const auto& branch : search.open_branches()) pending.push_back(branch);
      break;
    }
  }
  check(found == optimum);
});

const Test flow("the cut at price 0 is a minimum cut", 500, [](Random& random) {
  const Graph graph = random_graph(random, 9);
  if (graph.vertex_count() < 2 || graph.total_edge_weight > Weight{1} << 50) return;
  PackingBound bound(graph, random_capacities(graph, random));
  bound.fix(0, 0);
  bound.fix(1, 1);
  const Control control;
  bound.minimum_cut_at(random.below(2) ? 1e300 : -0.7, control);
  const Weight found = cut_weight(graph, bound.minimum_cut_at(0, control));
  for_each_assignment(graph, 2, [&](const std::vector<Side>& sides) {
    check(sides[0] == sides[1] || found <= cut_weight(graph, sides));
  });
});

const Test local_search("local search never makes a partition worse", 500, [](Random& random) {
  const Graph graph = random_graph(random, 40);
  const Capacities capacities = random_capacities(graph, random);
  std::vector<Side> sides = random_sides(graph, random);
  const auto before = overload_and_cut(graph, capacities, sides);
  move_vertices(graph, capacities, sides, 1, Control());
  check(overload_and_cut(graph, capacities, sides) <= before);
});

}  // namespace
}  // namespace evencut::tests
