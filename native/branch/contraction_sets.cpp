#include "branch/contraction_sets.hpp"

#include <algorithm>
#include <numeric>
#include <stdexcept>

#include "branch/path_extraction.hpp"
#include "branch/set_assignment.hpp"

namespace evencut {
namespace {

double fill(const Graph& graph, std::span<const std::int32_t> quota,
            const std::vector<Path>& paths) {
  const auto branches = [&](Arc a) {
    return std::max(0, graph.degree(graph.head[a]) - 2) +
           std::max(0, graph.degree(graph.tail(a)) - 2);
  };
  double allowed = 0, taken = 0;
  for (Arc a = 0; a < graph.arc_count(); ++a) allowed += 0.5 * quota[a] * branches(a);
  for (const Path& path : paths)
    for (Arc a : path) taken += branches(a);
  return taken / (allowed + 1);
}

void require_no_bridge(const Graph& graph, const std::vector<Arc>& arcs) {
  std::vector<Vertex> tails, heads;
  for (Arc a : arcs) tails.push_back(graph.tail(a)), heads.push_back(graph.head[a]);
  if (has_bridge(tails, heads)) throw std::logic_error("a set of loops has a bridge");
}

}  // namespace

std::vector<std::vector<Arc>> spread_paths(const Graph& graph, std::span<const std::int32_t> quota,
                                           bool by_vertex, std::int32_t set_count,
                                           std::int32_t paths_per_set, std::int32_t path_degree,
                                           const SetTuning& tuning, std::uint64_t seed,
                                           const Control& control) {
  if (std::ssize(quota) != (by_vertex ? graph.vertex_count() : graph.arc_count()) ||
      set_count < 1 || paths_per_set < 1 || path_degree < 1)
    throw std::invalid_argument(
        "each arc or vertex needs a quota, and the counts must be positive");
  Random random(seed);
  const std::size_t sets = set_count, halved = (sets + 1) / 2;
  if (!by_vertex && sets > 1) {
    const PathOrder order{quota, false, halved * paths_per_set, 2 * std::min(path_degree, 1 << 29),
                          tuning};
    std::vector<Path> loops = cut_loops(graph, order, random, control);
    if (fill(graph, quota, loops) >= tuning.min_loop_fill) {
      auto assigned = assign_to_sets(graph, std::move(loops), halved, tuning, random, control);
      for (const std::vector<Arc>& arcs : assigned) require_no_bridge(graph, arcs);
      return assigned;
    }
  }
  const PathOrder order{quota, by_vertex, sets * paths_per_set, path_degree, tuning};
  return assign_to_sets(graph, cut_paths(graph, order, random, control), sets, tuning, random,
                        control);
}

// A depth-first search, in which a tree edge is a bridge if nothing below it reaches above it.
bool has_bridge(std::span<const Vertex> tails, std::span<const Vertex> heads) {
  if (tails.size() != heads.size()) throw std::invalid_argument("each edge needs two ends");
  std::vector<std::pair<Vertex, std::size_t>> ends;  // end 2i is the tail of edge i
  for (std::size_t i = 0; i < tails.size(); ++i)
    ends.insert(ends.end(), {{tails[i], 2 * i}, {heads[i], 2 * i + 1}});
  std::ranges::sort(ends);
  // A vertex goes by the place of its first end.
  std::vector<std::size_t> vertex_of(ends.size()), depth(ends.size(), 0);
  for (std::size_t i = 0, first = 0; i < ends.size(); ++i)
    vertex_of[ends[i].second] = first = ends[i].first == ends[first].first ? first : i;
  struct Visit {
    std::size_t vertex, next, entered_by, highest_reached;
  };
  std::vector<Visit> stack;
  const auto enter = [&](std::size_t vertex, std::size_t end) {
    depth[vertex] = stack.size() + 1;
    stack.push_back({vertex, vertex, end, depth[vertex]});
  };
  for (std::size_t root : vertex_of) {
    if (depth[root] == 0) enter(root, ends.size());
    while (!stack.empty()) {
      Visit& visit = stack.back();
      if (visit.next < ends.size() && ends[visit.next].first == ends[visit.vertex].first) {
        const std::size_t end = ends[visit.next++].second, other = vertex_of[end ^ 1];
        if (depth[other] == 0)
          enter(other, end ^ 1);
        else if (end != visit.entered_by)
          visit.highest_reached = std::min(visit.highest_reached, depth[other]);
        continue;
      }
      const std::size_t reached = visit.highest_reached;
      stack.pop_back();
      if (stack.empty()) break;
      if (reached > stack.size()) return true;
      stack.back().highest_reached = std::min(stack.back().highest_reached, reached);
    }
  }
  return false;
}

}  // namespace evencut
