#include "kway/kway_search.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "kway/pieces.hpp"
#include "kway/reduced_costs.hpp"
#include "kway/vertex_choice.hpp"

namespace evencut {
namespace {

// Ordering the graph for elimination, for each of its arcs.
constexpr Work kOrderingWork = 60;

std::vector<Part> rounded(const Relaxation& relaxation, const Domains& domains) {
  const Quotient& quotient = relaxation.quotient;
  std::vector<Part> of_group(quotient.member.size()), part(quotient.group_of.size());
  for (Vertex v : quotient.graph.vertices()) of_group[v] = relaxation.likeliest_part(v, domains);
  for (std::size_t v = 0; v < part.size(); ++v) part[v] = of_group[quotient.group_of[v]];
  return part;
}

}  // namespace

KwaySearch::KwaySearch(const Graph& graph, const Graph& links, KwayRules rules, Weight target,
                       std::vector<PartDecision> decisions, const KwayParameters& parameters)
    : graph_(graph),
      parameters_(parameters),
      target_(target),
      decisions_(std::move(decisions)),
      domains_(graph, links, std::move(rules), decisions_) {
  for (Arc a = 0; a < graph.arc_count() && cut_step_ != 1; ++a)
    cut_step_ = std::gcd(cut_step_, graph.arc_weight[a]);
  cut_step_ = std::max<Weight>(cut_step_, 1);
}

std::optional<std::vector<Part>> KwaySearch::run(Work budget, const Control& control) {
  const Work start = work();
  while (!finished_ && work() - start < budget && !control.stopped()) {
    ++nodes_;
    const Node node = evaluate(std::min(target_, control.cutoff()), control);
    // The node stays as it is, to be closed under the lower target.
    if (node == Node::kImproved) return std::move(found_);
    if (node == Node::kClosed)
      backtrack();
    else if (!control.stopped())
      branch(chosen_);
  }
  return std::nullopt;
}

KwaySearch::Node KwaySearch::evaluate(Weight cutoff, const Control& control) {
  if (cutoff <= 0 || !domains_.propagate(cutoff)) return Node::kClosed;
  if (is_between_parts()) {
    chosen_ = path_.back().decision.first;
    return Node::kOpen;
  }
  if (!current_) start_afresh(cutoff, control);
  Weight threshold = std::min(cutoff - 1, graph_.total_edge_weight);
  threshold -= threshold % cut_step_;
  const auto share = [&] {
    work_ += graph_.vertex_count();
    return share_domains(current_->relaxation.quotient, current_->leader, cutoff, domains_);
  };
  if (!share()) return Node::kClosed;
  while (free_group_count() > 0) {
    const Relaxation& finer = current_->relaxation;
    Relaxation relaxation(Quotient(finer.quotient, current_->leader, domains_), finer);
    work_ += 3 * Work{finer.quotient.graph.arc_count()} + 200;
    work_ += relaxation.solve(domains_, threshold, parameters_, control);
    if (control.stopped()) return Node::kOpen;
    const auto next = std::make_shared<Inheritance>(Inheritance{std::move(relaxation), {}});
    ReducedCosts costs(next->relaxation, domains_, threshold);
    work_ += costs.work();
    if (costs.refutes()) return Node::kClosed;
    const std::vector<Part> guess = rounded(next->relaxation, domains_);
    if (accept(guess, cutoff)) return Node::kImproved;

    next->leader = costs.inseparable_groups(parameters_.min_round_shrinkage, work_);
    costs.exclude_dear_parts(domains_);
    current_ = next;
    if (!share()) return Node::kClosed;
    const auto before = static_cast<float>(next->relaxation.quotient.free_count);
    if (static_cast<float>(free_group_count()) <= (1 - parameters_.min_shrinkage) * before)
      continue;
    std::vector<Vertex> suspects;
    if (domains_.rules().connected) {
      suspects = Pieces(domains_.links(), guess).suspects(domains_);
      work_ += 2 * Work{domains_.links().arc_count()};
    }
    chosen_ =
        choose_vertex(next->relaxation, costs, domains_, suspects, threshold, parameters_, work_);
    return Node::kOpen;
  }
  return accept(domains_.parts(), cutoff) ? Node::kImproved : Node::kClosed;
}

void KwaySearch::start_afresh(Weight cutoff, const Control& control) {
  if (!root_) {
    std::vector<Vertex> alone(graph_.vertex_count());
    std::iota(alone.begin(), alone.end(), 0);
    Quotient whole(graph_, parameters_.max_width, control);
    root_ = std::make_shared<Inheritance>(
        Inheritance{{std::move(whole), domains_.part_count(), cutoff}, std::move(alone)});
    work_ += kOrderingWork * graph_.arc_count();
  }
  current_ = root_;
}

Vertex KwaySearch::free_group_count() const {
  const Quotient& quotient = current_->relaxation.quotient;
  Vertex count = 0;
  for (Vertex v : quotient.graph.vertices())
    count += current_->leader[v] == v && domains_.part(quotient.member[v]) == kUnplaced;
  return count;
}

bool KwaySearch::accept(const std::vector<Part>& part, Weight cutoff) {
  const KwayRules& rules = domains_.rules();
  std::vector<Weight> load(domains_.part_count());
  for (Vertex v : graph_.vertices()) load[part[v]] += graph_.vertex_weight[v];
  work_ += graph_.vertex_count();
  for (Part p = 0; p < domains_.part_count(); ++p)
    if (load[p] < rules.least[p] || load[p] > rules.most[p]) return false;
  Weight cut = 0;
  for (Vertex v : graph_.vertices())
    for (Arc a : graph_.arcs(v))
      if (part[v] < part[graph_.head[a]]) cut += graph_.arc_weight[a];
  work_ += graph_.arc_count() / 2;
  if (cut >= cutoff) return false;
  if (rules.connected || rules.components >= 0) {
    const Pieces pieces(domains_.links(), part);
    if (rules.connected && !pieces.are_whole_parts()) return false;
    if (rules.components >= 0 && pieces.count() != rules.components) return false;
  }
  target_ = cut, found_ = part;
  return true;
}

// A vertex that was kept out of one part is tried in the next, without a bound in between.
bool KwaySearch::is_between_parts() const {
  return !path_.empty() && domains_.part(path_.back().decision.first) == kUnplaced;
}

void KwaySearch::branch(Vertex v) {
  const auto preference = [&](Part part) {
    if (!current_) return 0.0f;
    return current_->relaxation.x.at(current_->relaxation.quotient.group_of[v], part);
  };
  Part best = kUnplaced;
  std::int32_t options = 0;
  for (Part part = 0; part < domains_.part_count(); ++part) {
    if (!domains_.allows(v, part) || !domains_.is_leader(part)) continue;
    ++options;
    if (best == kUnplaced || preference(part) > preference(best)) best = part;
  }
  // The branches of one vertex share what they inherit, so only the first counts its memory.
  const std::size_t above = path_.empty() ? 0 : path_.back().bytes;
  const std::size_t own = is_between_parts() ? 0 : current_->relaxation.bytes();
  const bool fits = std::cmp_less_equal(above + own, parameters_.max_warm_start_bytes);
  path_.push_back({{v, best},
                   options > 1,
                   !domains_.is_opened(best),
                   domains_.interchangeable_with(best),
                   1.0 / options,
                   domains_.change_count(),
                   fits ? current_ : nullptr,
                   fits ? above + own : above});
  domains_.set_opened(best, true);
  domains_.place(v, best);
}

void KwaySearch::backtrack() {
  const auto close_part = [&](Branch& branch) {
    if (std::exchange(branch.opens_part, false)) domains_.set_opened(branch.decision.second, false);
  };
  for (; !path_.empty() && !path_.back().sibling_open; path_.pop_back()) close_part(path_.back());
  if (path_.empty()) {
    finished_ = true;
    return;
  }
  Branch& last = path_.back();
  domains_.undo_to(last.change_count);
  current_ = last.inheritance;
  last.sibling_open = false;
  close_part(last);
  domains_.exclude_from_all_like(last.decision.first, last.decision.second);
  last.decision.second = ~last.decision.second;
}

std::vector<PartDecision> KwaySearch::decisions_to(std::size_t depth) const {
  std::vector<PartDecision> decisions = decisions_;
  for (std::size_t i = 0; i <= depth && i < path_.size(); ++i) {
    const PartDecision decision = path_[i].decision;
    if (i < depth && decision.second >= 0)
      decisions.push_back(decision);
    else
      for (Part part : path_[i].alike) decisions.emplace_back(decision.first, ~part);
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

}  // namespace evencut
