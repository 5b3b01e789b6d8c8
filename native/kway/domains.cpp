#include "kway/domains.hpp"

#include <algorithm>
#include <map>
#include <stdexcept>

namespace evencut {

Domains::Domains(const Graph& graph, const Graph& links, KwayRules rules,
                 const std::vector<PartDecision>& decisions)
    : graph_(graph),
      links_(links),
      rules_(std::move(rules)),
      allowed_(graph.vertex_count() * rules_.most.size(), true),
      opened_(rules_.most.size()),
      choices_(graph.vertex_count(), static_cast<std::int32_t>(rules_.most.size())),
      part_(graph.vertex_count(), kUnplaced),
      load_(rules_.most.size()),
      possible_load_(rules_.most.size(), graph.total_vertex_weight) {
  if (rules_.most.empty() || rules_.least.size() != rules_.most.size() ||
      links.vertex_count() != graph.vertex_count())
    throw std::invalid_argument("each part needs two limits, and each vertex its links");
  for (Part part = 0; part < part_count(); ++part) {
    const Weight least = rules_.least[part], most = rules_.most[part];
    if (least < 0 || most < 0) throw std::invalid_argument("a limit is negative");
    failed_ |= least > most;
  }
  for (Vertex v : graph.vertices()) {
    heaviest_vertex_ = std::max(heaviest_vertex_, graph.vertex_weight[v]);
    if (part_count() == 1) place(v, 0);
  }
  for (const auto* list : {&std::as_const(rules_).pins, &decisions}) {
    for (auto [v, choice] : *list) {
      if (v < 0 || v >= graph.vertex_count() || std::max(choice, ~choice) >= part_count())
        throw std::invalid_argument("a decision is out of range");
      if (choice >= 0) opened_[choice] = true;
      choice >= 0 ? place(v, choice) : exclude(v, ~choice);
    }
  }
  find_interchangeable_parts();
}

// Placing a vertex keeps it out of all other parts alike, so the domains show which parts differ.
void Domains::find_interchangeable_parts() {
  std::map<std::vector<Weight>, std::size_t> kinds;
  for (Part part = 0; part < part_count(); ++part) {
    std::vector<Weight> traits{rules_.least[part], rules_.most[part], opened_[part] ? part : -1};
    for (Vertex v : graph_.vertices())
      if (!allows(v, part)) traits.push_back(v);
    kind_.push_back(kinds.try_emplace(std::move(traits), kinds.size()).first->second);
    alike_.resize(kinds.size());
    alike_[kind_.back()].push_back(part);
  }
}

void Domains::place(Vertex v, Part part) {
  if (part_[v] == part) return;
  failed_ |= !allows(v, part);
  if (failed_) return;
  part_[v] = part, load_[part] += graph_.vertex_weight[v];
  trail_.push_back({v, part, true});
  for (Part other = 0; other < part_count(); ++other)
    if (other != part) exclude(v, other);
}

void Domains::exclude(Vertex v, Part part) {
  failed_ |= part_[v] == part;
  if (failed_ || !allows(v, part)) return;
  allowed_[index(v, part)] = false, possible_load_[part] -= graph_.vertex_weight[v];
  trail_.push_back({v, part, false});
  work_ += 2;
  if (--choices_[v] > 1) return;
  Part last = 0;
  while (!allows(v, last)) ++last;
  place(v, last);
}

void Domains::exclude_from_all_like(Vertex v, Part part) {
  if (opened_[part]) return exclude(v, part);
  for (Part other : alike_[kind_[part]])
    if (!opened_[other]) exclude(v, other);
}

bool Domains::propagate(Weight cutoff) {
  do {
    // An edge that weighs the cutoff cannot be cut.
    for (; propagated_ < trail_.size() && !failed_; ++propagated_) {
      const auto [v, part, placed] = trail_[propagated_];
      for (Arc a : graph_.arcs(v))
        if (graph_.arc_weight[a] >= cutoff)
          placed ? place(graph_.head[a], part) : exclude(graph_.head[a], part);
    }
    force_by_weight();
    for (Part part = 0; rules_.connected && part < part_count(); ++part) force_by_reach(part);
  } while (!failed_ && propagated_ < trail_.size());
  return !failed_;
}

void Domains::force_by_weight() {
  for (Part part = 0; part < part_count() && !failed_; ++part) {
    const Weight free_room = room(part), spare = possible_load_[part] - rules_.least[part];
    failed_ |= free_room < 0 || spare < 0;
    if (heaviest_vertex_ <= std::min(free_room, spare)) continue;
    for (Vertex v : graph_.vertices()) {
      const Weight weight = graph_.vertex_weight[v];
      if (weight > std::min(free_room, spare) && part_[v] == kUnplaced && allows(v, part))
        weight > free_room ? exclude(v, part) : place(v, part);
    }
    work_ += graph_.vertex_count() / 4;
  }
  work_ += part_count() + 10;
}

// A connected part lies within what one of its vertices reaches through its domain.
void Domains::force_by_reach(Part part) {
  const auto root = std::ranges::find(part_, part);
  if (root == part_.end() || failed_) return;
  std::vector<char> reached(part_.size());
  std::vector<Vertex> queue{static_cast<Vertex>(root - part_.begin())};
  reached[queue[0]] = true;
  for (std::size_t i = 0; i < queue.size(); ++i)
    for (Arc a : links_.arcs(queue[i]))
      if (const Vertex u = links_.head[a]; !reached[u] && allows(u, part))
        reached[u] = true, queue.push_back(u);
  for (Vertex v : graph_.vertices())
    if (!reached[v]) exclude(v, part);
  work_ += (links_.arc_count() + graph_.vertex_count()) / 2;
}

void Domains::undo_to(std::size_t change_count) {
  for (; trail_.size() > change_count; trail_.pop_back()) {
    const auto [v, part, placed] = trail_.back();
    if (placed) {
      part_[v] = kUnplaced, load_[part] -= graph_.vertex_weight[v];
    } else {
      allowed_[index(v, part)] = true;
      ++choices_[v], possible_load_[part] += graph_.vertex_weight[v];
    }
  }
  propagated_ = std::min(propagated_, trail_.size());
  failed_ = false;
}

bool Domains::is_leader(Part part) const {
  const auto is_unopened = [&](Part other) { return !opened_[other]; };
  return opened_[part] || *std::ranges::find_if(alike_[kind_[part]], is_unopened) == part;
}

std::vector<Part> Domains::interchangeable_with(Part part) const {
  if (opened_[part]) return {part};
  std::vector<Part> parts = alike_[kind_[part]];
  std::erase_if(parts, [&](Part other) { return opened_[other]; });
  return parts;
}

}  // namespace evencut
