#include <numeric>

#include "check.hpp"
#include "multilevel/annealing.hpp"
#include "multilevel/clustering.hpp"
#include "multilevel/growing.hpp"
#include "multilevel/path_balancer.hpp"

namespace evencut::tests {
namespace {

const Control kRunning;

// A random graph, with random limits and parts that keep only the pins.
struct Case {
  explicit Case(Random& random) : graph(random_graph(random, 24)) {
    const Part count = 1 + random.below(6);
    const Weight share = graph.total_vertex_weight / count;
    for (Part part = 0; part < count; ++part) {
      limits.capacities.push_back(share + random.below(3));
      limits.minimums.push_back(random.below(2) ? 0 : share / (1 + random.below(3)));
    }
    limits.connected = random.below(2);
    const bool has_pins = random.below(2);
    for (Vertex v = 0; v < graph.vertex_count(); ++v) {
      parts.push_back(random.below(count));
      limits.pinned.push_back(has_pins && random.below(5) == 0 ? parts[v] : kNoPart);
    }
  }

  Vertex strays(std::span<const Part> of) const {
    return count_strays(graph, of, limits.part_count());
  }

  // Recounts all that the partition keeps track of.
  void check_against(const Partition& partition) const {
    limits.check(graph, partition.parts(), 0);
    check(!limits.connected || strays(partition.parts()) <= strays(parts));
    std::vector<Weight> loads(limits.part_count());
    Weight cut = 0, excess = 0;
    for (Vertex v : graph.vertices()) {
      const Part own = partition.part(v);
      loads[own] += graph.vertex_weight[v];
      std::vector<Weight> to(limits.part_count());
      bool on_boundary = false;
      for (Arc a : graph.arcs(v)) {
        to[partition.part(graph.head[a])] += graph.arc_weight[a];
        on_boundary |= partition.part(graph.head[a]) != own && limits.pinned[v] == kNoPart;
      }
      check(std::ranges::count(partition.boundary(), v) == on_boundary);
      for (Part part = 0; part < limits.part_count(); ++part) {
        if (part < own) cut += to[part];
        check(part == own || partition.gain(v, part) == to[part] - to[own]);
      }
    }
    for (Part part = 0; part < limits.part_count(); ++part)
      excess += std::max<Weight>(0, loads[part] - limits.capacities[part]) +
                std::max<Weight>(0, limits.minimums[part] - loads[part]);
    check(partition.quality() == std::pair(excess, cut));
  }

  Graph graph;
  Limits limits;
  std::vector<Part> parts;
};

const Test moves("every kind of move keeps the counts, the pins and the pieces", 400,
                 [](Random& random) {
                   Case given(random);
                   Partition partition(given.graph, given.limits, given.parts);
                   for (int round = 0; round < 6; ++round) {
                     const auto before = partition.quality();
                     const int kind = random.below(4);
                     if (kind < 2)
                       anneal(partition, {500, 0.5, 0.05, 3, 0.5, kind == 1, 10, 50, 0.1, 400},
                              round, kRunning);
                     if (kind == 2) balance_along_paths(partition, kRunning);
                     if (kind == 3) improve_along_cycles(partition, kRunning);
                     given.check_against(partition);
                     check(kind == 0 || partition.quality() <= before);
                     given.parts = partition.parts();
                   }
                 });

const Test convoys("a convoy leaves one piece of its part behind, or none", 400,
                   [](Random& random) {
                     Case given(random);
                     given.limits.connected = true;
                     std::ranges::fill(given.limits.pinned, kNoPart);
                     Partition partition(given.graph, given.limits, given.parts);
                     const Part outside = given.limits.part_count();
                     for (Vertex v : given.graph.vertices()) {
                       std::vector<Part> after = given.parts;
                       for (Vertex u : partition.convoy(v, given.graph.arc_count())) {
                         check(given.parts[u] == given.parts[v]);
                         after[u] = outside;
                       }
                       check(after[v] == outside);
                       check(count_strays(given.graph, after, outside + 1) <=
                             given.strays(given.parts));
                     }
                   });

const Test growing("growing places every vertex and keeps the pins", 400, [](Random& random) {
  Case given(random);
  const auto& targets = given.limits.capacities;
  if (random.below(2)) given.parts = given.limits.pinned;
  keep_main_pieces(given.graph, given.limits, given.parts, 2, kRunning);
  grow(given.graph, given.limits, targets, given.parts, 3);
  given.limits.check(given.graph, given.parts, 0);
  const bool is_whole = given.strays(std::vector<Part>(given.parts.size())) == 0;
  const bool has_pins = std::ranges::any_of(given.limits.pinned, [](Part p) { return p >= 0; });
  check(!given.limits.connected || !is_whole || has_pins || given.strays(given.parts) == 0);
});

const Test clusters(
    "a cluster has one key, a limited weight and one piece", 400, [](Random& random) {
      const Case given(random);
      const std::vector<std::int64_t> keys(given.parts.begin(), given.parts.end());
      const Weight most = given.graph.total_vertex_weight / 4;
      const auto group = cluster(given.graph, keys, most, given.limits.connected, 1, kRunning);
      const Graph coarse = contract(given.graph, group);
      for (Vertex v : given.graph.vertices())
        for (Vertex u = 0; u < v; ++u)
          check(group[u] != group[v] ||
                (keys[u] == keys[v] && coarse.vertex_weight[group[v]] <= most));
      check(!given.limits.connected ||
            count_strays(given.graph, group, coarse.vertex_count()) == 0);
      std::vector<Vertex> all(group.size());
      std::iota(all.rbegin(), all.rend(), 0);
      check(subgraph(given.graph, all).total_edge_weight == given.graph.total_edge_weight);
    });

}  // namespace
}  // namespace evencut::tests
