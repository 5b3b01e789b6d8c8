// One graph of the multilevel hierarchy. The finest reads the caller's arrays in place.
#pragma once

#include <cstdint>
#include <limits>
#include <utility>
#include <vector>

#include "core/buffer.hpp"
#include "core/control.hpp"
#include "core/graph.hpp"

namespace evencut::multilevel {

// Edge weights only steer the search, so they may be scaled, and their sums saturate. Vertex
// weights decide what is valid, and stay exact.
using EdgeWeight = std::int32_t;
inline constexpr Weight kMaxEdgeWeight = std::numeric_limits<EdgeWeight>::max();

// Loops over vertices are shared out in ranges of this length.
inline constexpr Vertex kRangeLength = 4096;

struct Level {
  Arc arc_count() const { return first[vertex_count]; }
  Work size() const { return Work{vertex_count} + arc_count(); }
  Arc degree(Vertex v) const { return first[v + 1] - first[v]; }
  Weight weight(Vertex v) const { return vertex_weight ? vertex_weight[v] : 1; }
  double mean_weight() const { return static_cast<double>(total_weight) / vertex_count; }
  Part pin(Vertex v) const { return pinned ? pinned[v] : kNoPart; }

  // Calls visit(neighbour, edge weight).
  template <class Visit>
  void for_neighbours(Vertex v, Visit visit) const {
    const Vertex* const heads = head;
    const Arc end = first[v + 1];
    if (const EdgeWeight* const weights = edge_weight)
      for (Arc a = first[v]; a < end; ++a) visit(heads[a], weights[a]);
    else
      for (Arc a = first[v]; a < end; ++a) visit(heads[a], EdgeWeight{1});
  }

  // Gives the level arrays of its own. Room for arcs that are never written costs nothing.
  void allocate(Vertex vertices, Arc max_arcs, bool with_pins) {
    vertex_count = vertices;
    first = (own.first = make_buffer<Arc>(vertices + 1)).get();
    head = (own.head = make_buffer<Vertex>(max_arcs)).get();
    edge_weight = (own.edge_weight = make_buffer<EdgeWeight>(max_arcs)).get();
    vertex_weight = (own.vertex_weight = make_buffer<Weight>(vertices)).get();
    if (with_pins) pinned = (own.pinned = make_buffer<Part>(vertices)).get();
    own.first[0] = 0;
  }

  Vertex vertex_count = 0;
  Weight total_weight = 0;
  const Arc* first = nullptr;
  const Vertex* head = nullptr;
  const EdgeWeight* edge_weight = nullptr;  // null if all are 1
  const Weight* vertex_weight = nullptr;    // null if all are 1
  const Part* pinned = nullptr;             // null if all are kNoPart
  struct {
    Buffer<Arc> first;
    Buffer<Vertex> head;
    Buffer<EdgeWeight> edge_weight;
    Buffer<Weight> vertex_weight;
    Buffer<Part> pinned;
  } own;
};

// The least and the most that each part may weigh.
struct PartLimits {
  Part count() const { return static_cast<Part>(capacities.size()); }

  std::vector<Weight> minimums, capacities;
};

// A part for each vertex of a level.
struct Assignment {
  Buffer<Part> parts;
  std::vector<Weight> loads;
  // False only for vertices whose neighbours are all in their own part.
  Buffer<bool> near_cut;
};

}  // namespace evencut::multilevel
