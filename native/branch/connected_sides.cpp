#include "branch/connected_sides.hpp"

#include <algorithm>

namespace evencut {
namespace {

// Breadth first from the queue, past no vertex of the other side. Returns each vertex's parent.
std::vector<Vertex> explore(const Graph& graph, std::span<const Side> placed, Side side,
                            std::vector<Vertex>& queue) {
  std::vector<Vertex> parent(graph.vertex_count(), -1);
  for (Vertex v : queue) parent[v] = v;
  for (std::size_t i = 0; i < queue.size(); ++i)
    for (Arc a : graph.arcs(queue[i]))
      if (const Vertex u = graph.head[a]; parent[u] < 0 && placed[u] != opposite(side))
        parent[u] = queue[i], queue.push_back(u);
  return parent;
}

}  // namespace

std::vector<Vertex> out_of_reach(const Graph& graph, std::span<const Side> placed, Side side) {
  const auto start = std::ranges::find(placed, side);
  if (start == placed.end()) return {};
  std::vector<Vertex> queue{static_cast<Vertex>(start - placed.begin())}, unreached;
  const std::vector<Vertex> parent = explore(graph, placed, side, queue);
  for (Vertex v : graph.vertices())
    if (parent[v] < 0 && placed[v] != opposite(side)) unreached.push_back(v);
  return unreached;
}

std::optional<Vertex> vertex_near_stray_piece(const Graph& graph, std::span<const Side> placed,
                                              std::span<const Side> completion) {
  // The lightest piece that is not all of its side.
  std::vector<Vertex> stray;
  std::vector<char> is_seen(graph.vertex_count());
  Weight least = kMaxTotalWeight + 1;
  for (Vertex start : graph.vertices()) {
    if (is_seen[start]) continue;
    std::vector<Vertex> piece{start};
    explore(graph, completion, completion[start], piece);
    Weight weight = 0;
    for (Vertex v : piece) is_seen[v] = true, weight += graph.vertex_weight[v];
    if (weight < least && std::ssize(piece) < std::ranges::count(completion, completion[start]))
      least = weight, stray = std::move(piece);
  }
  if (stray.empty()) return std::nullopt;
  if (std::ranges::all_of(stray, [&](Vertex v) { return placed[v] == kFree; }))
    return std::ranges::max(stray, {}, [&](Vertex v) { return graph.degree(v); });

  // It is there to stay, so take the middle of a shortest way to another piece.
  const Side side = completion[stray[0]];
  const std::size_t size = stray.size();
  const std::vector<Vertex> parent = explore(graph, placed, side, stray);
  const auto end = std::find_if(stray.begin() + size, stray.end(),
                                [&](Vertex v) { return completion[v] == side; });
  if (end == stray.end()) return std::nullopt;
  std::vector<Vertex> way;
  for (Vertex v = parent[*end]; parent[v] != v; v = parent[v])
    if (placed[v] == kFree) way.push_back(v);
  return way.empty() ? std::nullopt : std::optional(way[way.size() / 2]);
}

}  // namespace evencut
