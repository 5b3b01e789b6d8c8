#include "multilevel/clustering.hpp"

#include <algorithm>
#include <numeric>
#include <stdexcept>
#include <utility>

#include "core/random.hpp"

namespace evencut {
namespace {

// Vertices are shuffled only within blocks, which keeps a large graph in the cache.
constexpr Vertex kBlock = 4096;
// Twins, such as the unknowns of one node of a mesh, are looked for from this mean degree on.
constexpr Arc kMinTwinDegree = 10;
constexpr double kTwinBonus = 20;

// Equal for neighbours that have the same other neighbours, and rarely otherwise.
std::vector<std::uint32_t> neighbourhood_hashes(const Graph& graph) {
  const auto scrambled = [](Vertex v) {
    const std::uint64_t bits = (v + std::uint64_t{1}) * 0x9e3779b97f4a7c15;
    return static_cast<std::uint32_t>(bits * (bits >> 32) >> 32);
  };
  std::vector<std::uint32_t> hashes(graph.vertex_count());
  for (Vertex v : graph.vertices()) {
    hashes[v] = scrambled(v);
    for (Arc a : graph.arcs(v)) hashes[v] += scrambled(graph.head[a]);
  }
  return hashes;
}

}  // namespace

std::vector<Vertex> cluster(const Graph& graph, std::span<const std::int64_t> keys,
                            Weight most_weight, bool connected, std::uint64_t seed,
                            const Control& control) {
  const Vertex count = graph.vertex_count();
  if (std::ssize(keys) != count) throw std::invalid_argument("each vertex needs a key");
  Random random(seed);
  std::vector<Vertex> leader(count, -1), left_over(count + 1, -1), block;
  std::vector<Weight> weight = graph.vertex_weight;  // of the group, at its leader
  const auto leader_of = [&](Vertex v) { return leader[v] < 0 ? v : leader[v]; };
  const auto fits = [&](Vertex v, Vertex u) {
    return keys[u] == keys[v] && weight[leader_of(u)] + weight[v] <= most_weight;
  };
  const double padding = 1e-9 + 0.1 * static_cast<double>(graph.total_vertex_weight) / (count + 1);
  const bool is_dense = graph.arc_count() / kMinTwinDegree > count;
  const auto hashes = is_dense ? neighbourhood_hashes(graph) : std::vector<std::uint32_t>();
  auto noise = static_cast<std::uint32_t>(seed);
  for (Vertex first = 0; first < count && !control.stopped(); first += kBlock) {
    block.resize(std::min(kBlock, count - first));
    std::iota(block.begin(), block.end(), first);
    random.shuffle(block);
    for (Vertex v : block) {
      if (leader[v] >= 0) continue;
      Vertex partner = -1;
      double best = -1;
      for (Arc a : graph.arcs(v)) {
        const Vertex u = graph.head[a];
        if (!fits(v, u)) continue;
        noise = noise * 1664525 + 1013904223;
        double edge = static_cast<double>(graph.arc_weight[a]);
        if (is_dense && hashes[u] == hashes[v]) edge *= kTwinBonus;
        const double rating =
            edge * edge * (2e10 + noise) / (static_cast<double>(weight[leader_of(u)]) + padding);
        if (rating > best) best = rating, partner = u;
      }
      if (partner < 0 && !connected) {
        const Vertex hub = graph.degree(v) > 0 ? leader_of(graph.head[graph.first[v]]) : count;
        const Vertex other = std::exchange(left_over[hub], v);
        if (other >= 0 && graph.degree(v) <= 2 && fits(v, other))
          partner = other, left_over[hub] = -1;
      }
      if (partner < 0) continue;
      leader[v] = leader[partner] = leader_of(partner);
      weight[leader[v]] += weight[v];
    }
  }
  std::vector<Vertex> number(count, -1), group(count);
  Vertex groups = 0;
  for (Vertex v : graph.vertices()) {
    if (number[leader_of(v)] < 0) number[leader_of(v)] = groups++;
    group[v] = number[leader_of(v)];
  }
  return group;
}

Graph subgraph(const Graph& graph, std::span<const Vertex> members) {
  std::vector<Vertex> place(graph.vertex_count(), -1), head;
  std::vector<Weight> arc_weight, vertex_weight;
  for (Vertex v : members) {
    if (v < 0 || v >= graph.vertex_count() || place[v] >= 0)
      throw std::invalid_argument("a member is repeated or out of range");
    place[v] = static_cast<Vertex>(vertex_weight.size());
    vertex_weight.push_back(graph.vertex_weight[v]);
  }
  std::vector<Arc> first{0};
  for (Vertex v : members) {
    for (Arc a : graph.arcs(v))
      if (const Vertex u = place[graph.head[a]]; u >= 0)
        head.push_back(u), arc_weight.push_back(graph.arc_weight[a]);
    first.push_back(static_cast<Arc>(head.size()));
  }
  return {std::move(first), std::move(head), std::move(arc_weight), std::move(vertex_weight)};
}

}  // namespace evencut
