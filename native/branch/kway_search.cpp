#include "branch/kway_search.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <stdexcept>

namespace evencut {
namespace {

// For each piece that the links within parts form, its part.
std::vector<Part> parts_of_pieces(const Graph& links, const std::vector<Part>& part) {
  std::vector<Arc> inside;
  for (Vertex v : links.vertices())
    for (Arc a : links.arcs(v))
      if (part[v] == part[links.head[a]]) inside.push_back(a);
  const std::vector<Vertex> piece = groups_joined_by(links, inside);
  std::vector<Part> parts;
  for (Vertex v : links.vertices())
    if (piece[v] == std::ssize(parts)) parts.push_back(part[v]);
  return parts;
}

}  // namespace

KwaySearch::KwaySearch(const Graph& graph, const Graph& links, PartRules rules, Weight target,
                       std::vector<PartDecision> decisions)
    : graph_(graph),
      links_(links),
      rules_(std::move(rules)),
      target_(target),
      decisions_(std::move(decisions)),
      choices_(graph.vertex_count(), static_cast<std::int32_t>(rules_.most.size())),
      opened_(rules_.most.size()),
      part_(graph.vertex_count(), kUnplaced),
      load_(rules_.most.size()),
      possible_load_(rules_.most.size(), graph.total_vertex_weight),
      distance_(graph.vertex_count()) {
  if (rules_.most.empty() || rules_.least.size() != rules_.most.size() ||
      links.vertex_count() != graph.vertex_count())
    throw std::invalid_argument("each part needs two limits, and each vertex its links");
  for (Part part = 0; part < std::ssize(rules_.most); ++part) {
    const Weight least = rules_.least[part], most = rules_.most[part];
    if (least < 0 || most < 0) throw std::invalid_argument("a limit is negative");
    failed_ |= least > most;
    bounds_.emplace_back(graph, least, most);
  }
  if (part_count() == 1)
    for (Vertex v : graph.vertices()) place(v, 0);
  for (const auto* list : {&rules_.pins, &decisions_}) {
    for (auto [v, choice] : *list) {
      if (v < 0 || v >= graph.vertex_count() || std::max(choice, ~choice) >= part_count())
        throw std::invalid_argument("a decision is out of range");
      if (choice >= 0) opened_[choice] = true;
      choice >= 0 ? place(v, choice) : exclude(v, ~choice);
    }
  }
  find_twins();
}

// Placing a vertex keeps it out of all other parts alike, so the domains show which parts differ.
void KwaySearch::find_twins() {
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

std::optional<std::vector<Part>> KwaySearch::run(Work budget, const Control& control) {
  const Work start = work();
  while (!finished_ && work() - start < budget && !control.stopped()) {
    ++nodes_;
    const Node node = evaluate(std::min(target_, control.cutoff()), control);
    // The node stays as it is, to be closed under the lower target.
    if (node == Node::kImproved) return part_;
    if (node == Node::kClosed)
      backtrack();
    else if (!control.stopped())
      branch();
  }
  return std::nullopt;
}

KwaySearch::Node KwaySearch::evaluate(Weight cutoff, const Control& control) {
  for (;;) {
    if (cutoff <= 0 || !propagate(cutoff)) return Node::kClosed;
    if (std::ranges::find(part_, kUnplaced) == part_.end())
      return accept(cutoff) ? Node::kImproved : Node::kClosed;
    const std::size_t changes = trail_.size();
    if (!force_by_bounds(cutoff, control)) return Node::kClosed;
    if (trail_.size() == changes || control.stopped()) return Node::kOpen;
  }
}

bool KwaySearch::propagate(Weight cutoff) {
  do {
    own_work_ += Work{part_count()} * graph_.vertex_count() / 2 + 10;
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

void KwaySearch::force_by_weight() {
  for (Part part = 0; part < part_count() && !failed_; ++part) {
    const Weight room = rules_.most[part] - load_[part];
    const Weight spare = possible_load_[part] - rules_.least[part];
    failed_ |= room < 0 || spare < 0;
    for (Vertex v : graph_.vertices()) {
      const Weight weight = graph_.vertex_weight[v];
      if (weight > std::min(room, spare) && bounds_[part].side(v) == kFree)
        weight > room ? exclude(v, part) : place(v, part);
    }
  }
}

// A connected part lies within what one of its vertices reaches through its domain.
void KwaySearch::force_by_reach(Part part) {
  const auto root = std::ranges::find(part_, part);
  if (root == part_.end() || failed_) return;
  std::ranges::fill(distance_, -1);
  queue_.assign(1, static_cast<Vertex>(root - part_.begin()));
  distance_[queue_[0]] = 0;
  for (std::size_t i = 0; i < queue_.size(); ++i)
    for (Arc a : links_.arcs(queue_[i]))
      if (const Vertex u = links_.head[a]; distance_[u] < 0 && allows(u, part))
        distance_[u] = 0, queue_.push_back(u);
  for (Vertex v : graph_.vertices())
    if (distance_[v] < 0) exclude(v, part);
  own_work_ += links_.arc_count() + graph_.vertex_count();
}

// False if the boundaries add up to too much. Twins have the same bound, since swapping them turns
// each partition that is still open into another.
bool KwaySearch::force_by_bounds(Weight cutoff, const Control& control) {
  const Weight most_boundary = bounds_[0].threshold(cutoff);
  Weight slack = 2 * most_boundary;
  std::vector<std::pair<Part, Weight>> values;
  for (Part part = 0; part < part_count(); ++part) {
    if (!is_leader(part)) continue;
    const Weight enough = std::min(most_boundary, slack / twin_count(part));
    const Weight value = bounds_[part].raise(enough, control);
    if (value > enough) return false;
    slack -= value * twin_count(part);
    values.emplace_back(part, value);
    if (part_count() == 2) break;  // each of two has the whole cut as its boundary
  }
  // All are read before any is applied, since a change to one part reaches the others' flows.
  std::vector<PartDecision> forced;
  for (auto [part, value] : values) {
    const BoundaryBound& bound = bounds_[part];
    const Weight room = std::min(most_boundary, value + slack) - bound.value();
    for (Vertex v : graph_.vertices()) {
      if (bound.side(v) != kFree) continue;
      if (const Side side = bound.forced_side(v, room); side != kFree)
        forced.emplace_back(v, side == 1 ? part : ~part);
    }
    own_work_ += graph_.arc_count() + graph_.vertex_count();
  }
  for (auto [v, choice] : forced) {
    if (choice < 0)
      exclude_with_twins(v, ~choice);
    else if (twin_count(choice) > 1)
      return false;
    else
      place(v, choice);
  }
  return !failed_;
}

// Propagation has checked the weights.
bool KwaySearch::accept(Weight cutoff) {
  Weight cut = 0;
  for (Vertex v : graph_.vertices())
    for (Arc a : graph_.arcs(v))
      if (part_[v] < part_[graph_.head[a]]) cut += graph_.arc_weight[a];
  if (cut >= cutoff) return false;
  if (rules_.components >= 0 && std::ssize(parts_of_pieces(links_, part_)) != rules_.components)
    return false;
  target_ = cut;
  return true;
}

// As for two parts: one that can send much flow, far from the placed vertices, and in doubt.
Vertex KwaySearch::choose_vertex() {
  queue_.clear();
  for (Vertex v : graph_.vertices()) {
    distance_[v] = part_[v] == kUnplaced ? graph_.vertex_count() : 0;
    if (distance_[v] == 0) queue_.push_back(v);
  }
  for (std::size_t i = 0; i < queue_.size(); ++i)
    for (Arc a : graph_.arcs(queue_[i]))
      if (const Vertex u = graph_.head[a]; distance_[u] == graph_.vertex_count())
        distance_[u] = distance_[queue_[i]] + 1, queue_.push_back(u);
  std::vector<double> degree(graph_.vertex_count());
  for (Vertex v : graph_.vertices())
    for (Arc a : graph_.arcs(v))
      if (part_[graph_.head[a]] == kUnplaced)
        degree[v] += static_cast<double>(graph_.arc_weight[a]);
  own_work_ += Work{3} * graph_.arc_count();
  Vertex best = -1;
  double best_score = -1;
  for (Vertex v : graph_.vertices()) {
    if (part_[v] != kUnplaced) continue;
    double outlet = 1, surest = 0;
    for (Arc a : graph_.arcs(v)) {
      const auto edge = static_cast<double>(graph_.arc_weight[a]);
      const double onward = std::max(1 + 0.2 * edge, degree[graph_.head[a]] - edge);
      if (part_[graph_.head[a]] == kUnplaced) outlet += edge * onward / (edge + onward);
    }
    for (Part part = 0; part < (part_count() == 2 ? 1 : part_count()); ++part)
      if (opened_[part]) surest = std::max(surest, bounds_[part].share(v));
    const double score =
        outlet * outlet * (1.1 - surest) * std::sqrt(std::sqrt(distance_[v])) / choices_[v];
    if (score > best_score) best_score = score, best = v;
  }
  return best;
}

void KwaySearch::branch() {
  // A vertex that was kept out of one part is tried in the next.
  const bool resumes = !path_.empty() && part_[path_.back().decision.first] == kUnplaced;
  const Vertex v = resumes ? path_.back().decision.first : choose_vertex();
  Part best = kUnplaced;
  std::int32_t options = 0;
  for (Part part = 0; part < part_count(); ++part) {
    if (!allows(v, part) || !is_leader(part)) continue;
    ++options;
    if (best == kUnplaced || bounds_[part].share(v) > bounds_[best].share(v)) best = part;
  }
  path_.push_back(
      {{v, best}, options > 1, !opened_[best], twins_of(best), 1.0 / options, trail_.size()});
  opened_[best] = true;
  place(v, best);
}

void KwaySearch::backtrack() {
  const auto close_part = [&](Branch& branch) {
    if (std::exchange(branch.opens_part, false)) opened_[branch.decision.second] = false;
  };
  for (; !path_.empty() && !path_.back().sibling_open; path_.pop_back()) close_part(path_.back());
  if (path_.empty()) {
    finished_ = true;
    return;
  }
  Branch& last = path_.back();
  for (; trail_.size() > last.trail_size; trail_.pop_back()) {
    const auto [v, part, placed] = trail_.back();
    bounds_[part].release(v);
    if (placed)
      part_[v] = kUnplaced, load_[part] -= graph_.vertex_weight[v];
    else
      ++choices_[v], possible_load_[part] += graph_.vertex_weight[v];
  }
  propagated_ = std::min(propagated_, trail_.size());
  failed_ = last.sibling_open = false;
  close_part(last);
  exclude_with_twins(last.decision.first, last.decision.second);
  last.decision.second = ~last.decision.second;
}

void KwaySearch::place(Vertex v, Part part) {
  if (part_[v] == part) return;
  failed_ |= !allows(v, part);
  if (failed_) return;
  part_[v] = part, load_[part] += graph_.vertex_weight[v];
  bounds_[part].fix(v, 1);
  trail_.push_back({v, part, true});
  for (Part other = 0; other < part_count(); ++other)
    if (other != part) exclude(v, other);
}

void KwaySearch::exclude(Vertex v, Part part) {
  failed_ |= part_[v] == part;
  if (failed_ || !allows(v, part)) return;
  possible_load_[part] -= graph_.vertex_weight[v];
  bounds_[part].fix(v, 0);
  trail_.push_back({v, part, false});
  own_work_ += graph_.degree(v) + 2;
  if (--choices_[v] > 1) return;
  Part last = 0;
  while (!allows(v, last)) ++last;
  place(v, last);
}

void KwaySearch::exclude_with_twins(Vertex v, Part part) {
  if (opened_[part]) return exclude(v, part);
  for (Part twin : alike_[kind_[part]])
    if (!opened_[twin]) exclude(v, twin);
}

bool KwaySearch::is_leader(Part part) const {
  const auto is_unopened = [&](Part other) { return !opened_[other]; };
  return opened_[part] || *std::ranges::find_if(alike_[kind_[part]], is_unopened) == part;
}

std::int32_t KwaySearch::twin_count(Part part) const {
  const auto is_unopened = [&](Part other) { return !opened_[other]; };
  if (opened_[part]) return 1;
  return static_cast<std::int32_t>(std::ranges::count_if(alike_[kind_[part]], is_unopened));
}

std::vector<Part> KwaySearch::twins_of(Part part) const {
  if (opened_[part]) return {part};
  std::vector<Part> twins = alike_[kind_[part]];
  std::erase_if(twins, [&](Part other) { return opened_[other]; });
  return twins;
}

std::vector<PartDecision> KwaySearch::decisions_to(std::size_t depth) const {
  std::vector<PartDecision> decisions = decisions_;
  for (std::size_t i = 0; i <= depth && i < path_.size(); ++i) {
    const PartDecision decision = path_[i].decision;
    if (i < depth && decision.second >= 0)
      decisions.push_back(decision);
    else
      for (Part twin : path_[i].twins) decisions.emplace_back(decision.first, ~twin);
  }
  return decisions;
}

std::optional<std::vector<PartDecision>> KwaySearch::split() {
  for (std::size_t depth = 0; depth < path_.size(); ++depth)
    if (std::exchange(path_[depth].sibling_open, false)) return decisions_to(depth);
  return std::nullopt;
}

std::vector<std::vector<PartDecision>> KwaySearch::open_branches() const {
  if (finished_) return {};
  std::vector<std::vector<PartDecision>> branches{decisions_to(path_.size())};
  for (std::size_t depth = path_.size(); depth-- > 0;)
    if (path_[depth].sibling_open) branches.push_back(decisions_to(depth));
  return branches;
}

double KwaySearch::open_fraction() const {
  if (finished_) return 0;
  double share = 1, open = 0;
  for (const Branch& branch : path_) {
    if (branch.sibling_open) open += share * (1 - branch.first_fraction);
    share *= branch.decision.second >= 0 ? branch.first_fraction : 1 - branch.first_fraction;
  }
  return open + share;
}

Work KwaySearch::work() const {
  Work total = own_work_;
  for (const auto& bound : bounds_) total += bound.work();
  return total;
}

}  // namespace evencut
