#include "bounds/tree_packing_roots.hpp"

#include <algorithm>

namespace evencut {
namespace {

double uniform(Random& random) { return random.below(1 << 30) / static_cast<double>(1 << 30); }

Vertex random_walk(const PackingGraph& graph, Vertex v, Random& random) {
  do {
    v = graph.links[graph.first[v] + random.below(graph.first[v + 1] - graph.first[v])].head;
  } while (random.below(2));
  return v;
}

}  // namespace

void add_spread_roots(const PackingGraph& graph, std::size_t count, Random& random,
                      std::vector<Root>& roots) {
  for (std::size_t i = 0; i < count; ++i) {
    const double place = (static_cast<double>(i) + uniform(random)) / static_cast<double>(count);
    roots.push_back(
        {std::min(static_cast<Vertex>(place * graph.vertex_count()), graph.vertex_count() - 1)});
  }
}

std::vector<Root> offspring(const PackingGraph& graph, std::vector<Root> parents, std::size_t count,
                            double wander, double mutation, Random& random) {
  std::ranges::stable_sort(parents, {}, &Root::vertex);
  double fitness = 0;
  for (const Root& parent : parents) fitness += parent.fitness;
  std::vector<Root> children;
  if (fitness <= 0) return children;
  double due = uniform(random);
  for (const Root& parent : parents) {
    due += parent.fitness * static_cast<double>(count) / fitness;
    for (bool is_first = true; due >= 1; due -= 1, is_first = false) {
      Root& child = children.emplace_back(Root{parent.vertex, parent.reach});
      if (is_first && uniform(random) >= wander) continue;
      child.vertex = random_walk(graph, child.vertex, random);
      // From a half to 1, and 1 itself a third of the time.
      if (uniform(random) < mutation)
        child.reach = static_cast<float>(std::min(1.0, 0.5 + 0.75 * uniform(random)));
    }
  }
  return children;
}

}  // namespace evencut
