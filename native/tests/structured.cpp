#include <numeric>

#include "check.hpp"
#include "cliquewidth/induced.hpp"
#include "cliquewidth/label_tables.hpp"
#include "cliquewidth/transport.hpp"

namespace evencut::tests {
namespace {

using namespace structured;
using Parts = std::vector<std::int32_t>;

std::vector<Vertex> random_order(const Graph& graph, Random& random) {
  std::vector<Vertex> order(graph.vertex_count());
  std::iota(order.begin(), order.end(), 0);
  random.shuffle(order);
  return order;
}

bool adjacent(const Graph& graph, Vertex u, Vertex v) {
  return std::ranges::any_of(graph.arcs(u), [&](Arc a) { return graph.head[a] == v; });
}

bool has_induced_path(const Graph& graph, const std::vector<Vertex>& vertices) {
  const auto edge = [&](Vertex u, Vertex v) { return adjacent(graph, u, v); };
  for (Vertex a : vertices)
    for (Vertex b : vertices)
      for (Vertex c : vertices)
        if (a != c && edge(a, b) && edge(b, c) && !edge(a, c))
          for (Vertex d : vertices)
            if (edge(c, d) && !edge(b, d) && !edge(a, d)) return true;
  return false;
}

// A split of the first vertices of a random order, and what its extensions can cut.
struct LabelCase {
  LabelCase(const Graph& graph, Random& random, std::size_t deleted_count)
      : graph(graph), order(random_order(graph, random)), parts(1 + random.below(3)) {
    capacity =
        graph.total_vertex_weight / parts + graph.total_vertex_weight / (3 + random.below(9));
    for (std::int32_t used = 0; placed.size() < std::min(deleted_count, order.size());) {
      placed.push_back(random.below(std::min(used + 1, parts)));
      used = std::max(used, placed.back() + 1);
    }
  }

  // Counts only the edges at placed vertices, unless `all_edges`.
  template <class Assignment>
  Weight cut(const Assignment& part_of, bool all_edges) const {
    std::vector<Weight> load(parts);
    std::vector<char> counts(order.size(), all_edges);
    for (std::size_t i = 0; i < placed.size(); ++i) {
      if (part_of[order[i]] != placed[i]) return cutoff();
      counts[order[i]] = true;
    }
    Weight total = 0;
    for (Vertex v : graph.vertices()) {
      if ((load.at(part_of[v]) += graph.vertex_weight[v]) > capacity) return cutoff();
      for (Arc a : graph.arcs(v))
        if (part_of[v] < part_of[graph.head[a]] && (counts[v] || counts[graph.head[a]]))
          total += graph.arc_weight[a];
    }
    return total;
  }

  Weight least_cut(bool all_edges) const {
    Weight least = cutoff();
    for_each_assignment(graph, parts, [&](const std::vector<Side>& sides) {
      least = std::min(least, cut(sides, all_edges));
    });
    return least;
  }

  Weight cutoff() const { return graph.total_edge_weight + 1; }
  std::span<const Vertex> deleted() const { return std::span(order).first(placed.size()); }

  const Graph& graph;
  std::vector<Vertex> order;
  std::int32_t parts;
  Weight capacity;
  Parts placed;
};

const Test cotree("a cograph refuses just what completes a path", 400, [](Random& random) {
  const Graph graph = random_graph(random, 12);
  const std::vector<Vertex> order = random_order(graph, random);
  std::vector<Vertex> kept, refused;
  for (Vertex v : order) {
    kept.push_back(v);
    if (has_induced_path(graph, kept)) kept.pop_back(), refused.push_back(v);
  }
  const Growth growth = grow_induced(graph, GraphClass::kCograph, order, 12, true, Control());
  check(growth.refused == refused);
  check(kept.empty() || growth.merges.size() == 2 * (kept.size() - 1));
});

const Test tables("tables along any tree find the best extension", 600, [](Random& random) {
  const Graph graph = random_graph(random, 7);
  const LabelCase task(graph, random, random.below(3));
  std::vector<Vertex> tree;
  int depth = 0;
  for (Vertex v : std::span(task.order).subspan(task.placed.size()))
    for (tree.push_back(v), ++depth; depth > 1 && (v == task.order.back() || random.below(2));
         --depth)
      tree.push_back(kUnion);
  const Weight least = task.least_cut(true);
  const Control control;
  for (Likeness likeness : {Likeness::kEdgeWeights, Likeness::kVertexWeight}) {
    const LabelPlan plan(graph, tree, likeness, 7, control);
    const Weight cutoff = std::min(task.cutoff(), least + random.below(3));
    const std::int64_t bytes = likeness == Likeness::kVertexWeight ? 1 << 18 : 1 << 30;
    const Extension found = extend(plan, {task.parts, task.capacity, task.deleted(), task.placed},
                                   {cutoff, kMaxTotalWeight, bytes}, control);
    // Arrays have an entry for each load, which large weights make too many.
    if (found.ending == Ending::kOutOfMemory && likeness == Likeness::kVertexWeight &&
        graph.total_vertex_weight > 100)
      continue;
    check(found.ending == Ending::kDone && found.value == least);
    check(least == cutoff ? found.part_of.empty() : task.cut(found.part_of, true) == least);
  }
});

const Test transport("transport is a bound, and exact for equal weights", 600, [](Random& random) {
  Graph graph = random_graph(random, 7);
  const bool equal = random.below(2);
  if (equal) {
    std::ranges::fill(graph.vertex_weight, 1);
    graph.total_vertex_weight = graph.vertex_count();
  }
  const LabelCase task(graph, random, random.below(5));
  const std::size_t chosen = std::min(task.order.size(), task.placed.size() + random.below(2));
  const Transport groups(graph, std::span(task.order).first(chosen), task.parts, task.capacity);
  const Shipment found = groups.ship(task.placed, task.cutoff(), true, Control());
  const Weight least = task.least_cut(false);
  check(equal ? found.cut == least : found.cut <= least);
  if (equal && least < task.cutoff()) check(task.cut(found.part_of, false) == least);
});

}  // namespace
}  // namespace evencut::tests
