// A partition into any number of parts, which knows what each move of a vertex would gain.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "core/control.hpp"
#include "core/graph.hpp"

namespace evencut {

struct Limits {
  Part part_count() const { return static_cast<Part>(capacities.size()); }
  // Throws std::invalid_argument unless the limits and the parts, each at least `lowest`, fit it.
  void check(const Graph& graph, std::span<const Part> parts, Part lowest) const;

  std::vector<Weight> minimums, capacities;
  std::vector<Part> pinned;  // for each vertex, or kNoPart
  bool connected = false;
};

class Partition {
 public:
  // The arcs from a vertex into one part.
  struct Link {
    Part part;
    Arc arcs;
    Weight weight;
  };

  Partition(const Graph& graph, const Limits& limits, std::vector<Part> parts);

  const Graph& graph() const { return graph_; }
  const Limits& limits() const { return limits_; }
  const std::vector<Part>& parts() const { return parts_; }
  Part part(Vertex v) const { return parts_[v]; }
  bool is_pinned(Vertex v) const { return limits_.pinned[v] != kNoPart; }
  Weight load(Part part) const { return loads_[part]; }
  Vertex size(Part part) const { return sizes_[part]; }
  Weight cut() const { return cut_; }
  // The weight above capacities and below minimums.
  Weight excess() const { return excess_; }
  Weight excess_at(Part part, Weight load) const {
    return std::max({Weight{0}, load - limits_.capacities[part], limits_.minimums[part] - load});
  }
  std::pair<Weight, Weight> quality() const { return {excess_, cut_}; }

  // The vertices that are not pinned and have a neighbour in another part.
  const std::vector<Vertex>& boundary() const { return boundary_; }
  // To the other parts, in any order. A move invalidates them.
  std::span<const Link> links(Vertex v) const {
    return {links_.data() + nodes_[v].first_link, static_cast<std::size_t>(nodes_[v].link_count)};
  }
  Weight inside(Vertex v) const { return nodes_[v].inside; }
  const Link* link(Vertex v, Part to) const;
  Weight gain(Vertex v, Part to) const;

  void move(Vertex v, Part to);

  // What has to leave with v, v included, so that no piece of its part falls apart. Empty if that
  // includes a pinned vertex, or is not known after `budget` arcs. Valid until the next call.
  std::span<const Vertex> convoy(Vertex v, Work budget);

  Work work = 0;

 private:
  struct Node {
    Weight inside = 0;
    Arc inside_arcs = 0;
    Arc first_link = 0;  // 0 until it first has a link
    Arc link_count = 0;
    Vertex place = -1;  // in the boundary
  };
  // A search from one neighbour of a vertex that leaves. Searches that meet are merged.
  struct Probe {
    Vertex parent, waiting;
  };

  void add_link(Vertex v, Link added);
  void remove_link(Vertex v, Link removed);
  void update_boundary(Vertex v);
  void add_load(Part part, Weight weight);
  Vertex probe_of(Vertex v);
  bool probe_around(Vertex v, Work budget);

  const Graph& graph_;
  const Limits& limits_;
  std::vector<Part> parts_;
  std::vector<Weight> loads_;
  std::vector<Vertex> sizes_, boundary_;
  std::vector<Node> nodes_;
  std::vector<Link> links_;
  Weight cut_ = 0, excess_ = 0;
  std::vector<Probe> probes_;
  std::vector<Vertex> reached_by_, reached_, convoy_;
};

}  // namespace evencut
