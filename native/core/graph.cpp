#include "core/graph.hpp"

#include <algorithm>
#include <limits>
#include <numeric>
#include <stdexcept>
#include <utility>

#include "core/union_find.hpp"

namespace evencut {
namespace {

void require(bool condition, const char* message) {
  if (!condition) throw std::invalid_argument(message);
}

void add_weight(Weight& total, Weight weight) {
  require(weight >= 0 && weight <= kMaxTotalWeight - total, "weights are negative or too large");
  total += weight;
}

// Items 0..n-1 sorted by key: those with key k are items[first[k]] up to items[first[k + 1]].
struct Buckets {
  Buckets(std::span<const Vertex> keys, Vertex key_count)
      : first(key_count + 1), items(keys.size()) {
    for (Vertex key : keys) ++first[key + 1];
    std::partial_sum(first.begin(), first.end(), first.begin());
    std::vector<std::int32_t> next = first;
    for (std::size_t i = 0; i < keys.size(); ++i)
      items[next[keys[i]]++] = static_cast<std::int32_t>(i);
  }
  std::span<const std::int32_t> operator[](Vertex key) const {
    return {items.data() + first[key], items.data() + first[key + 1]};
  }
  std::vector<std::int32_t> first, items;
};

std::vector<Arc> find_reverse_arcs(const Graph& graph) {
  std::vector<Vertex> tail(graph.head.size());
  for (Vertex v : graph.vertices())
    for (Arc a : graph.arcs(v)) tail[a] = v;
  const Buckets incoming(graph.head, graph.vertex_count());
  std::vector<Arc> reverse(graph.head.size());
  std::vector<Arc> arc_to(graph.vertex_count(), -1);
  for (Vertex v : graph.vertices()) {
    for (Arc a : graph.arcs(v)) {
      require(graph.head[a] != v && arc_to[graph.head[a]] < graph.first[v], "loop or repeated arc");
      arc_to[graph.head[a]] = a;
    }
    for (Arc a : incoming[v]) {
      reverse[a] = arc_to[tail[a]];
      require(reverse[a] >= graph.first[v] && graph.arc_weight[reverse[a]] == graph.arc_weight[a],
              "an arc has no reverse of the same weight");
    }
  }
  return reverse;
}

}  // namespace

Graph::Graph(std::vector<Arc> first_arcs, std::vector<Vertex> heads,
             std::vector<Weight> arc_weights, std::vector<Weight> vertex_weights)
    : first(std::move(first_arcs)),
      head(std::move(heads)),
      arc_weight(std::move(arc_weights)),
      vertex_weight(std::move(vertex_weights)) {
  constexpr std::size_t kMaxSize = std::numeric_limits<Arc>::max() - 1;
  require(head.size() <= kMaxSize && vertex_weight.size() <= kMaxSize, "the graph is too large");
  require(first.size() == vertex_weight.size() + 1 && arc_weight.size() == head.size() &&
              first.front() == 0 && first.back() == arc_count() && std::ranges::is_sorted(first),
          "the arrays do not form compressed sparse rows");
  for (Vertex v : head) require(v >= 0 && v < vertex_count(), "a neighbour is out of range");
  reverse = find_reverse_arcs(*this);
  for (Weight weight : vertex_weight) add_weight(total_vertex_weight, weight);
  for (Arc a = 0; a < arc_count(); ++a)
    if (a < reverse[a]) add_weight(total_edge_weight, arc_weight[a]);
}

Weight cut_weight(const Graph& graph, std::span<const Side> sides) {
  Weight cut = 0;
  for (Vertex v : graph.vertices())
    if (sides[v] == 0)
      for (Arc a : graph.arcs(v))
        if (sides[graph.head[a]] == 1)
          cut = std::min(cut + graph.arc_weight[a], kMaxTotalWeight + 1);
  return cut;
}

std::vector<Vertex> groups_joined_by(const Graph& graph, std::span<const Arc> arcs) {
  UnionFind sets(std::vector<Vertex>(graph.vertex_count()));
  for (Arc a : arcs) {
    require(a >= 0 && a < graph.arc_count(), "an arc is out of range");
    const Vertex u = sets.root(graph.tail(a)), v = sets.root(graph.head[a]);
    sets.link(std::max(u, v), std::min(u, v));
  }
  std::vector<Vertex> group(graph.vertex_count());
  Vertex count = 0;
  for (Vertex v : graph.vertices()) group[v] = sets.root(v) == v ? count++ : group[sets.root(v)];
  return group;
}

Graph contract(const Graph& graph, std::span<const Vertex> group) {
  require(!graph.is_split, "a split graph cannot be contracted");
  require(std::ssize(group) == graph.vertex_count(), "each vertex needs a group");
  Vertex count = 0;
  for (Vertex g : group) {
    require(g >= 0 && g <= graph.vertex_count() + 1, "a group is out of range");
    count = std::max(count, g + 1);
  }
  const Buckets members(group, count);
  std::vector<Arc> first{0}, arc_to(count, -1);
  std::vector<Vertex> head;
  std::vector<Weight> arc_weight, vertex_weight(count);
  for (Vertex g = 0; g < count; ++g) {
    for (Vertex v : members[g]) {
      vertex_weight[g] += graph.vertex_weight[v];
      for (Arc a : graph.arcs(v)) {
        const Vertex other = group[graph.head[a]];
        if (other == g || graph.arc_weight[a] == 0) continue;
        if (arc_to[other] < first[g]) {
          arc_to[other] = static_cast<Arc>(head.size());
          head.push_back(other);
          arc_weight.push_back(0);
        }
        arc_weight[arc_to[other]] += graph.arc_weight[a];
      }
    }
    first.push_back(static_cast<Arc>(head.size()));
  }
  return {std::move(first), std::move(head), std::move(arc_weight), std::move(vertex_weight)};
}

std::vector<Vertex> breadth_first_order(const Graph& graph, std::span<const Vertex> sources) {
  std::vector<Vertex> order;
  std::vector<char> seen(graph.vertex_count());
  const auto visit = [&](Vertex v) {
    if (!std::exchange(seen[v], true)) order.push_back(v);
  };
  for (Vertex v : sources) {
    require(v >= 0 && v < graph.vertex_count(), "a source is out of range");
    visit(v);
  }
  for (std::size_t i = 0; i < order.size(); ++i)
    for (Arc a : graph.arcs(order[i])) visit(graph.head[a]);
  return order;
}

}  // namespace evencut
