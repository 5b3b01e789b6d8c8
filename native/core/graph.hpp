// The weighted undirected graph that every inner loop reads.
#pragma once

#include <array>
#include <cstdint>
#include <ranges>
#include <span>
#include <vector>

namespace evencut {

using Vertex = std::int32_t;
using Arc = std::int32_t;
using Weight = std::int64_t;
using Part = std::int32_t;
inline constexpr Part kNoPart = -1;

// 0 and 1 are the parts of a bisection.
using Side = std::int8_t;
inline constexpr Side kFree = 2;
constexpr Side opposite(Side side) { return static_cast<Side>(1 - side); }

// The most that each side may weigh.
using Capacities = std::array<Weight, 2>;

// Neither total weight may pass this, so a sum or difference of two cuts or loads cannot overflow.
inline constexpr Weight kMaxTotalWeight = (Weight{1} << 62) - 1;

// Compressed sparse rows. Each edge is two arcs, each the reverse of the other.
struct Graph {
  Graph() = default;
  // Rows must be symmetric, without loops or repeats, in any order; throws std::invalid_argument.
  Graph(std::vector<Arc> first, std::vector<Vertex> head, std::vector<Weight> arc_weight,
        std::vector<Weight> vertex_weight);

  Vertex vertex_count() const { return static_cast<Vertex>(vertex_weight.size()); }
  Arc arc_count() const { return static_cast<Arc>(head.size()); }
  auto vertices() const { return std::views::iota(Vertex{0}, vertex_count()); }
  auto arcs(Vertex v) const { return std::views::iota(first[v], first[v + 1]); }
  Arc degree(Vertex v) const { return first[v + 1] - first[v]; }
  Vertex tail(Arc a) const { return head[reverse[a]]; }

  std::vector<Arc> first;
  std::vector<Vertex> head;
  std::vector<Arc> reverse;
  std::vector<Weight> arc_weight;
  std::vector<Weight> vertex_weight;
  Weight total_edge_weight = 0;  // no cut of interest weighs more
  Weight total_vertex_weight = 0;
  // See flow/split_graph.hpp. Only then can an arc and its reverse differ in weight.
  bool is_split = false;
};

// Of the arcs from side 0 to side 1, or more than any total if that would overflow.
Weight cut_weight(const Graph& graph, std::span<const Side> sides);

// Numbers the components that the given arcs form, from 0, in order of their first vertex.
std::vector<Vertex> groups_joined_by(const Graph& graph, std::span<const Arc> arcs);

// Merges each group into one vertex, adding up weights. Groups are numbered from 0.
Graph contract(const Graph& graph, std::span<const Vertex> group);

// Breadth-first order of the vertices that the sources reach.
std::vector<Vertex> breadth_first_order(const Graph& graph, std::span<const Vertex> sources);

}  // namespace evencut
