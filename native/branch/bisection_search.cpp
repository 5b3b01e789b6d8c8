#include "branch/bisection_search.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "branch/connected_sides.hpp"
#include "flow/split_graph.hpp"

namespace evencut {
namespace {
// Deeper siblings start from whatever flow is at hand, which is valid but slower.
constexpr std::size_t kSnapshotBytes = 32 << 20;
// Looking at a hub again for each forced neighbour would be quadratic. It waits for the next round.
constexpr Arc kMaxRescannedDegree = 256;

// What is left once the cut, or in a split graph the separator, is removed.
std::int32_t count_components(const Graph& graph, std::span<const Side> sides) {
  const auto remains = [&](Vertex v) {
    return !graph.is_split || sides[v] == sides[other_half(v)];
  };
  std::vector<Arc> inside;
  for (Vertex v : graph.vertices())
    for (Arc a : graph.arcs(v))
      if (sides[v] == sides[graph.head[a]] && remains(v) && remains(graph.head[a]))
        inside.push_back(a);
  const std::vector<Vertex> group = groups_joined_by(graph, inside);
  std::int32_t groups = 0, components = 0;
  for (Vertex v : graph.vertices())
    if (group[v] == groups) ++groups, components += remains(v);
  return components;
}

}  // namespace

BisectionSearch::BisectionSearch(const Graph& graph, Capacities capacities, Weight target,
                                 std::vector<Decision> decisions, std::int32_t components)
    : graph_(graph),
      capacities_(capacities),
      target_(target),
      components_(components),
      // Neither can then be empty, so each is one of the two components.
      sides_are_connected_(components == 2 && !graph.is_split &&
                           std::max(capacities[0], capacities[1]) < graph.total_vertex_weight),
      decisions_(std::move(decisions)),
      bound_(graph, capacities),
      rule_(graph),
      max_snapshots_(kSnapshotBytes / (sizeof(Weight) * (graph.head.size() + graph.first.size()))) {
  if (capacities[0] < 0 || capacities[1] < 0) throw std::invalid_argument("a capacity is negative");
  for (Weight weight : graph.vertex_weight) heaviest_vertex_ = std::max(heaviest_vertex_, weight);
  for (auto [v, side] : decisions_) {
    bound_.network().check_can_fix(v, side);
    assign(v, side);
  }
}

void BisectionSearch::start_trace(std::vector<Vertex> label) {
  if (nodes_ > 0) throw std::logic_error("the search has already started");
  sides_are_connected_ = false;  // a proof has no step for it
  trace_.emplace(graph_, std::move(label));
  const Weight ceiling = graph_.is_split ? target_ : kMaxTotalWeight;
  if (target_ > 0) trace_->start(bound_, ceiling, trail_);
}

std::optional<std::vector<Side>> BisectionSearch::run(Work budget, const Control& control) {
  const Work start = work();
  while (!finished_ && work() - start < budget && !control.stopped()) {
    ++nodes_;
    const Node node = evaluate(std::min(target_, control.cutoff()), control);
    // The node stays as it is, to be evaluated again under the lower target.
    if (node == Node::kImproved) return std::move(found_);
    if (node == Node::kClosed)
      backtrack();
    else if (!control.stopped())
      branch();
  }
  return std::nullopt;
}

BisectionSearch::Node BisectionSearch::evaluate(Weight cutoff, const Control& control) {
  for (stray_vertex_.reset();;) {
    own_work_ += graph_.arc_count() + Work{4} * graph_.vertex_count() + 1;
    const std::size_t decided = trail_.size();
    force_by_heavy_arcs(cutoff);
    const bool fits = cutoff > 0 && force_by_reach() && force_by_weight();
    if (trace_) trace_->force(bound_.network(), assigned_since(decided));
    if (!fits) {
      if (trace_) trace_->close_by_weights();
      return Node::kClosed;
    }
    if (std::ssize(trail_) == graph_.vertex_count()) {
      if (accept(bound_.network().sides(), cutoff)) return Node::kImproved;
      if (trace_) trace_->close_by_recount();
      return Node::kClosed;
    }

    const PackingBound::Verdict verdict = bound_.tighten(cutoff, control);
    if (trace_) trace_->note_flow(bound_);
    if (verdict == PackingBound::Verdict::kRefuted) {
      if (trace_) trace_->flow(bound_.network(), {}, true);
      return Node::kClosed;
    }
    if (verdict == PackingBound::Verdict::kCandidate && accept(bound_.minimum_cut(), cutoff))
      return Node::kImproved;
    if (control.stopped()) return Node::kOpen;
    const bool has_strays = sides_are_connected_ && verdict == PackingBound::Verdict::kCandidate;

    const std::size_t assigned = trail_.size();
    const bool is_open = force_by_bound(cutoff);
    if (trace_) trace_->flow(bound_.network(), assigned_since(assigned), !is_open);
    if (!is_open) return Node::kClosed;
    if (trail_.size() > assigned) continue;
    if (has_strays) {
      own_work_ += 3 * Work{graph_.arc_count()};
      stray_vertex_ =
          vertex_near_stray_piece(graph_, bound_.network().sides(), bound_.minimum_cut());
    }
    return Node::kOpen;
  }
}

// An arc that weighs the cutoff cannot be cut. The bound would find that too, but only after a
// flow.
void BisectionSearch::force_by_heavy_arcs(Weight cutoff) {
  for (; propagated_ < trail_.size(); ++propagated_) {
    const Side side = bound_.network().side(trail_[propagated_]);
    for (Arc a : graph_.arcs(trail_[propagated_]))
      if (graph_.arc_weight[side == 0 ? a : graph_.reverse[a]] >= cutoff && is_free(graph_.head[a]))
        assign(graph_.head[a], side);
  }
}

// Assigns the vertices that fit on one side only. False if a side is overfull.
bool BisectionSearch::force_by_weight() {
  for (bool changed = true; changed;) {
    const auto room = [&](Side side) { return capacities_[side] - load_[side]; };
    if (room(0) < 0 || room(1) < 0) return false;
    if (heaviest_vertex_ <= std::min(room(0), room(1))) break;
    changed = false;
    for (Vertex v : graph_.vertices()) {
      if (!is_free(v) || graph_.vertex_weight[v] <= std::min(room(0), room(1))) continue;
      assign(v, room(0) >= room(1) ? 0 : 1);
      changed = true;
    }
  }
  return true;
}

// Assigns the vertices that a connected side cannot reach. False if it holds one of them.
bool BisectionSearch::force_by_reach() {
  if (!sides_are_connected_) return true;
  own_work_ += graph_.arc_count();
  for (Side side : {0, 1}) {
    for (Vertex v : out_of_reach(graph_, bound_.network().sides(), side)) {
      if (!is_free(v)) return false;
      assign(v, opposite(side));
    }
  }
  return true;
}

// Assigns the vertices whose other side would lift the bound to the cutoff. False if the bound
// gets there. Assigning never lowers the bound, so the first slack stays safe to use throughout.
bool BisectionSearch::force_by_bound(Weight cutoff) {
  const Weight slack = bound_.slack(cutoff);
  std::size_t next = trail_.size();
  const auto force = [&](Vertex v) {
    if (!is_free(v)) return;
    if (const Side side = bound_.forced_side(v, slack); side != kFree) assign(v, side);
  };
  for (Vertex v : graph_.vertices()) force(v);
  for (; next < trail_.size(); ++next)
    for (Arc a : graph_.arcs(trail_[next]))
      if (graph_.degree(graph_.head[a]) <= kMaxRescannedDegree) force(graph_.head[a]);
  return bound_.slack(cutoff) >= 0;
}

// The bound works on rounded weights, so its candidates are counted again exactly.
bool BisectionSearch::accept(std::vector<Side> sides, Weight cutoff) {
  std::array<Weight, 2> load{};
  for (Vertex v : graph_.vertices()) load[sides[v]] += graph_.vertex_weight[v];
  const Weight cut = cut_weight(graph_, sides);
  if (cut >= cutoff || load[0] > capacities_[0] || load[1] > capacities_[1]) return false;
  if (components_ >= 0 && count_components(graph_, sides) != components_) return false;
  target_ = cut;
  found_ = std::move(sides);
  return true;
}

void BisectionSearch::branch() {
  const bool symmetric = trail_.empty() && capacities_[0] == capacities_[1];
  Decision decision{stray_vertex_ ? *stray_vertex_ : rule_.choose(bound_), bound_.lighter_side()};
  // The sides of a separator can be swapped so that this vertex is not in the second.
  if (symmetric && graph_.is_split) decision = {decision.first & ~1, 0};
  if (path_.size() < max_snapshots_) {
    if (snapshots_.size() == path_.size()) snapshots_.emplace_back();
    bound_.save(snapshots_[path_.size()]);
  }
  if (trace_) trace_->branch(decision.first, decision.second, symmetric);
  path_.push_back({decision, !symmetric, trail_.size()});
  assign(decision.first, decision.second);
}

void BisectionSearch::backtrack() {
  while (!path_.empty() && !path_.back().sibling_open) path_.pop_back();
  if (path_.empty()) {
    finished_ = true;
    return;
  }
  Branch& last = path_.back();
  for (; trail_.size() > last.trail_size; trail_.pop_back()) {
    const Vertex v = trail_.back();
    load_[bound_.network().side(v)] -= graph_.vertex_weight[v];
    bound_.release(v);
  }
  if (path_.size() <= max_snapshots_) bound_.restore(snapshots_[path_.size() - 1]);
  propagated_ = std::min(propagated_, trail_.size());
  last.sibling_open = false;
  last.decision.second = opposite(last.decision.second);
  assign(last.decision.first, last.decision.second);
}

void BisectionSearch::assign(Vertex v, Side side) {
  bound_.fix(v, side);
  load_[side] += graph_.vertex_weight[v];
  trail_.push_back(v);
}

std::optional<std::vector<Decision>> BisectionSearch::split() {
  std::vector<Decision> decisions = decisions_;
  for (Branch& branch : path_) {
    decisions.push_back(branch.decision);
    if (!std::exchange(branch.sibling_open, false)) continue;
    decisions.back().second = opposite(branch.decision.second);
    return decisions;
  }
  return std::nullopt;
}

std::vector<std::vector<Decision>> BisectionSearch::open_branches() const {
  if (finished_) return {};
  std::vector<std::vector<Decision>> open;
  std::vector<Decision> decisions = decisions_;
  for (const Branch& branch : path_) {
    if (branch.sibling_open)
      open.emplace_back(decisions).emplace_back(branch.decision.first,
                                                opposite(branch.decision.second));
    decisions.push_back(branch.decision);
  }
  open.push_back(std::move(decisions));
  std::ranges::reverse(open);
  return open;
}

double BisectionSearch::open_fraction() const {
  if (finished_) return 0;
  double share = 1, open = 0;
  for (const Branch& branch : path_) {
    if (branch.trail_size == 0 && capacities_[0] == capacities_[1]) continue;
    share /= 2;
    if (branch.sibling_open) open += share;
  }
  return open + share;
}

}  // namespace evencut
