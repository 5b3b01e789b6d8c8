#include "bounds/tree_packing.hpp"

#include "check.hpp"

namespace evencut::tests {
namespace {

constexpr TreePackingParameters kParameters{.step = 0.15,
                                            .temperature = 0.08,
                                            .shortfall = 0.05,
                                            .tolerance = 0.2,
                                            .selection = 0.5,
                                            .roots_per_edge = 0.7,
                                            .roots_per_part = 24,
                                            .wander = 0.4,
                                            .mutation = 0.2,
                                            .newcomers = 0.05,
                                            .fading = 2,
                                            .haste = 1.4};

// No partition into three parts is below the bound.
void check_bound(const Graph& graph, Weight capacity, Weight bound) {
  for_each_assignment(graph, 3, [&](const std::vector<Side>& parts) {
    std::array<Weight, 3> load{};
    for (Vertex v : graph.vertices()) load[parts[v]] += graph.vertex_weight[v];
    if (std::ranges::max(load) > capacity) return;
    Weight cut = 0;
    for (Arc a = 0; a < graph.arc_count(); ++a)
      if (parts[graph.tail(a)] < parts[graph.head[a]]) cut += graph.arc_weight[a];
    check(bound <= cut);
  });
}

Weight random_capacity(const Graph& graph, Random& random) {
  return graph.total_vertex_weight / 3 + graph.total_vertex_weight / (2 + random.below(9)) +
         random.below(2);
}

const Test stopped_anywhere("tree packing is valid whenever it stops", 300, [](Random& random) {
  const Graph graph = random_graph(random, 7);
  const Weight capacity = random_capacity(graph, random);
  TreePacking packing(graph, capacity, kParameters, random.below(1000));
  const int threads = random.below(8) == 0 ? 3 : 1;
  for (Work budget : {1, 3'000, 100'000}) {
    packing.run(budget, Control(), threads);
    check_bound(graph, capacity, packing.bound());
  }
});

const Test proof("tree packing stays valid through a proof", 300, [](Random& random) {
  const Graph graph = random_graph(random, 7);
  const Weight capacity = random_capacity(graph, random);
  TreePacking packing(graph, capacity, kParameters, random.below(1000));
  packing.run(1 + random.below(20'000), Control());
  const PackingFlows flows = packing.flows(graph, 1 + random.below(100'000), random.below(1000),
                                           Control(), random.below(8) == 0 ? 3 : 1);
  check(flows.first.back() == std::ssize(flows.arcs));
  packing.run(20'000, Control());
  check_bound(graph, capacity, std::max(flows.bound, packing.bound()));
});

}  // namespace
}  // namespace evencut::tests
