#include "multilevel/partition.hpp"

#include <stdexcept>

namespace evencut {

void Limits::check(const Graph& graph, std::span<const Part> parts, Part lowest) const {
  bool valid = !capacities.empty() && minimums.size() == capacities.size() &&
               std::ssize(pinned) == graph.vertex_count() && parts.size() == pinned.size();
  Weight unclaimed = kMaxTotalWeight;
  for (Part part = 0; valid && part < part_count(); ++part)
    valid = minimums[part] >= 0 && minimums[part] <= capacities[part] &&
            (unclaimed -= minimums[part]) >= 0;
  for (Vertex v = 0; valid && v < graph.vertex_count(); ++v)
    valid = parts[v] >= lowest && parts[v] < part_count() &&
            (pinned[v] == kNoPart || pinned[v] == parts[v]);
  if (!valid) throw std::invalid_argument("the parts or their limits do not fit the graph");
}

Partition::Partition(const Graph& graph, const Limits& limits, std::vector<Part> parts)
    : work(graph.vertex_count() + graph.arc_count() + limits.part_count()),
      graph_(graph),
      limits_(limits),
      parts_(std::move(parts)),
      loads_(limits.part_count()),
      sizes_(limits.part_count()),
      nodes_(graph.vertex_count()),
      links_(1),
      reached_by_(limits.connected ? graph.vertex_count() : 0, -1) {
  limits.check(graph, parts_, 0);
  for (Weight minimum : limits.minimums) excess_ += minimum;
  for (Vertex v : graph.vertices()) {
    add_load(parts_[v], graph.vertex_weight[v]);
    ++sizes_[parts_[v]];
    for (Arc a : graph.arcs(v)) {
      const Part other = parts_[graph.head[a]];
      add_link(v, {other, 1, graph.arc_weight[a]});
      if (other < parts_[v]) cut_ += graph.arc_weight[a];
    }
    update_boundary(v);
  }
}

const Partition::Link* Partition::link(Vertex v, Part to) const {
  for (const Link& link : links(v))
    if (link.part == to) return &link;
  return nullptr;
}

Weight Partition::gain(Vertex v, Part to) const {
  const Link* found = link(v, to);
  return (found ? found->weight : 0) - inside(v);
}

void Partition::move(Vertex v, Part to) {
  const Part from = parts_[v];
  if (from == to) return;
  Node& node = nodes_[v];
  const Link* found = link(v, to);
  const Link joined = found ? *found : Link{to, 0, 0}, left{from, node.inside_arcs, node.inside};
  if (found) remove_link(v, joined);
  parts_[v] = to;
  node.inside = joined.weight, node.inside_arcs = joined.arcs;
  if (left.arcs > 0) add_link(v, left);
  update_boundary(v);
  cut_ += left.weight - joined.weight;
  add_load(from, -graph_.vertex_weight[v]);
  add_load(to, graph_.vertex_weight[v]);
  --sizes_[from], ++sizes_[to];
  for (Arc a : graph_.arcs(v)) {
    const Vertex u = graph_.head[a];
    remove_link(u, {from, 1, graph_.arc_weight[a]});
    add_link(u, {to, 1, graph_.arc_weight[a]});
    update_boundary(u);
  }
  work += 8 + 3 * graph_.degree(v);
}

inline void Partition::add_link(Vertex v, Link added) {
  Node& node = nodes_[v];
  if (added.part == parts_[v]) {
    node.inside += added.weight, node.inside_arcs += added.arcs;
    return;
  }
  if (node.first_link == 0) {
    node.first_link = static_cast<Arc>(links_.size());
    links_.resize(links_.size() + std::min(graph_.degree(v), limits_.part_count() - 1));
  }
  Link *link = &links_[node.first_link], *end = link + node.link_count;
  while (link != end && link->part != added.part) ++link;
  if (link == end)
    *link = added, ++node.link_count;
  else
    link->arcs += added.arcs, link->weight += added.weight;
}

inline void Partition::remove_link(Vertex v, Link removed) {
  Node& node = nodes_[v];
  if (removed.part == parts_[v]) {
    node.inside -= removed.weight, node.inside_arcs -= removed.arcs;
    return;
  }
  Link* link = &links_[node.first_link];
  while (link->part != removed.part) ++link;
  link->weight -= removed.weight;
  if ((link->arcs -= removed.arcs) == 0) *link = links_[node.first_link + --node.link_count];
}

inline void Partition::update_boundary(Vertex v) {
  Node& node = nodes_[v];
  if ((node.link_count > 0) == (node.place >= 0) || is_pinned(v)) return;
  if (node.place < 0) {
    node.place = static_cast<Vertex>(boundary_.size());
    boundary_.push_back(v);
  } else {
    boundary_[node.place] = boundary_.back();
    nodes_[boundary_.back()].place = node.place;
    boundary_.pop_back();
    node.place = -1;
  }
}

inline void Partition::add_load(Part part, Weight weight) {
  excess_ -= excess_at(part, loads_[part]);
  excess_ += excess_at(part, loads_[part] += weight);
}

std::span<const Vertex> Partition::convoy(Vertex v, Work budget) {
  convoy_.assign(1, v);
  if (limits_.connected && nodes_[v].inside_arcs > 1) {
    if (probe_around(v, budget)) {
      for (Vertex u : reached_)
        if (probes_[probe_of(u)].waiting == 0) convoy_.push_back(u);
    } else {
      convoy_.clear();
    }
    for (Vertex u : reached_) reached_by_[u] = -1;
    work += std::ssize(reached_);
  }
  if (std::ranges::any_of(convoy_, [&](Vertex u) { return is_pinned(u); })) convoy_.clear();
  return convoy_;
}

Vertex Partition::probe_of(Vertex v) {
  Vertex probe = reached_by_[v];
  while (probes_[probe].parent != probe)
    probe = probes_[probe].parent = probes_[probes_[probe].parent].parent;
  return probe;
}

// Searches the part from all neighbours of v at once, until only one search can go on.
bool Partition::probe_around(Vertex v, Work budget) {
  probes_.clear();
  reached_.clear();
  const auto reach = [&](Vertex u, Vertex probe) {
    reached_by_[u] = probe;
    reached_.push_back(u);
    ++probes_[probe].waiting;
  };
  Vertex open = 0;
  for (Arc a : graph_.arcs(v)) {
    if (parts_[graph_.head[a]] != parts_[v]) continue;
    probes_.push_back({open, 0});
    reach(graph_.head[a], open++);
  }
  const Work begun = work;
  for (std::size_t next = 0; open > 1; ++next) {
    const Vertex u = reached_[next], probe = probe_of(u);
    if (work - begun > budget) return false;
    work += graph_.degree(u);
    for (Arc a : graph_.arcs(u)) {
      const Vertex x = graph_.head[a];
      if (x == v || parts_[x] != parts_[v]) continue;
      if (reached_by_[x] < 0) {
        reach(x, probe);
      } else if (const Vertex other = probe_of(x); other != probe) {
        probes_[other].parent = probe;
        probes_[probe].waiting += probes_[other].waiting;
        --open;
      }
    }
    if (open > 1 && --probes_[probe].waiting == 0) --open;
  }
  return true;
}

}  // namespace evencut
