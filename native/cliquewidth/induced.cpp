#include "cliquewidth/induced.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "cliquewidth/cotree.hpp"
#include "core/union_find.hpp"

namespace evencut::structured {
namespace {

struct Edgeless {
  bool add(Vertex, std::span<const Vertex> neighbours) { return neighbours.empty(); }
};

struct Clusters {
  explicit Clusters(Vertex count) : cluster(count), size(count) {}

  bool add(Vertex vertex, std::span<const Vertex> neighbours) {
    const Vertex home = neighbours.empty() ? vertex : cluster[neighbours[0]];
    if (size[home] != std::ssize(neighbours)) return false;
    if (std::ranges::any_of(neighbours, [&](Vertex v) { return cluster[v] != home; })) return false;
    ++size[cluster[vertex] = home];
    return true;
  }

  std::vector<Vertex> cluster, size;
};

struct Forest {
  explicit Forest(Vertex count) : trees(std::vector<Vertex>(count)), seen_from(count, -1) {}

  bool add(Vertex vertex, std::span<const Vertex> neighbours) {
    for (Vertex v : neighbours)
      if (std::exchange(seen_from[trees.root(v)], vertex) == vertex) return false;
    const Vertex top = neighbours.empty() ? vertex : trees.root(neighbours[0]);
    trees.link(vertex, top);
    for (Vertex v : neighbours) trees.link(trees.root(v), top);
    return true;
  }

  UnionFind<std::vector<Vertex>> trees;
  std::vector<Vertex> seen_from;
};

template <class Subgraph>
Growth grow(const Graph& graph, Subgraph&& subgraph, std::span<const Vertex> order,
            Vertex most_refused, const Control& control) {
  enum State : char { kUnseen, kKept, kRefused };
  std::vector<State> state(graph.vertex_count(), kUnseen);
  std::vector<Vertex> buffer;
  Growth growth;
  growth.work = graph.vertex_count() / 8;
  for (Vertex vertex : order) {
    if (vertex < 0 || vertex >= graph.vertex_count() || state[vertex] != kUnseen)
      throw std::invalid_argument("an order lists distinct vertices");
    if (control.stopped() || std::ssize(growth.refused) > most_refused) break;
    buffer.resize(std::max<std::size_t>(buffer.size(), graph.degree(vertex)));
    std::size_t count = 0;
    for (Arc arc : graph.arcs(vertex)) {
      buffer[count] = graph.head[arc];
      count += state[graph.head[arc]] == kKept;
    }
    state[vertex] = subgraph.add(vertex, {buffer.data(), count}) ? kKept : kRefused;
    if (state[vertex] == kRefused) growth.refused.push_back(vertex);
    growth.work += 8 + graph.degree(vertex) / 4 + count;
  }
  return growth;
}

}  // namespace

Growth grow_induced(const Graph& graph, GraphClass kind, std::span<const Vertex> order,
                    Vertex most_refused, bool with_merges, const Control& control) {
  const Vertex count = graph.vertex_count();
  if (kind == GraphClass::kEdgeless) return grow(graph, Edgeless(), order, most_refused, control);
  if (kind == GraphClass::kCluster)
    return grow(graph, Clusters(count), order, most_refused, control);
  if (kind == GraphClass::kForest) return grow(graph, Forest(count), order, most_refused, control);
  Cotree cotree(count);
  Growth growth = grow(graph, cotree, order, most_refused, control);
  if (with_merges) growth.merges = cotree.merges();
  return growth;
}

}  // namespace evencut::structured
