// The graph of one node of the search. Each group of vertices that must share a part is one
// vertex, and all that is placed in a part is one terminal.
#pragma once

#include <vector>

#include "core/graph.hpp"
#include "kway/domains.hpp"

namespace evencut {

struct Quotient {
  struct Edge {
    Vertex low, high;
  };

  // Every vertex alone, in an order that is good for elimination. It ignores what is placed.
  Quotient(const Graph& searched, std::int32_t max_width, const Control& control);
  // Merges the vertices of `finer` that have the same `leader`, and what is placed in one part.
  // Those that merge must have the same domain.
  Quotient(const Quotient& finer, const std::vector<Vertex>& leader, const Domains& domains);

  bool is_free(Vertex v) const { return v < free_count; }

  // The free vertices come first, in the order of their elimination. The terminals follow.
  Graph graph;
  Vertex free_count = 0;
  std::vector<Vertex> group_of;  // for each searched vertex
  std::vector<Vertex> member;    // a searched vertex of each group
  std::vector<Edge> edges;
  std::vector<Arc> arc_of_edge;  // from its low end

 private:
  void list_members_and_edges();
};

// Gives all the vertices that have one leader in the quotient the same domain, and propagates.
// False if no partition with a cut below the cutoff is left.
bool share_domains(const Quotient& quotient, const std::vector<Vertex>& leader, Weight cutoff,
                   Domains& domains);

}  // namespace evencut
