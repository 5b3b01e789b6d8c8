#include "treewidth/table_join.hpp"

#include <algorithm>
#include <iterator>
#include <numeric>
#include <stdexcept>
#include <unordered_map>

#include "treewidth/elimination.hpp"

#include "core/union_find.hpp"

namespace evencut {
namespace {

constexpr Part kUnset = -2;

Part count_parts(const State& state) {
  Part highest = kRemoved;
  for (Part part : state.part) highest = std::max(highest, part);
  return highest + 1;
}

}  // namespace

OrderedGraph::OrderedGraph(const Graph& graph, std::span<const Vertex> order) : first{0} {
  const std::vector<Vertex> place = places_in(graph, order);
  for (Vertex v : order) {
    weight.push_back(graph.vertex_weight[v]);
    for (Arc a : graph.arcs(v))
      if (place[graph.head[a]] > place[v])
        edges.push_back({place[graph.head[a]], graph.arc_weight[a]});
    first.push_back(static_cast<Arc>(edges.size()));
  }
}

TableJoin::TableJoin(const OrderedGraph& graph, const TableRules& rules, const Table& left,
                     const Table& right, bool forgets)
    : graph_(graph), rules_(rules), tables_{&left, &right}, forgets_(forgets) {
  std::ranges::set_union(left.scope, right.scope, std::back_inserter(scope_));
  if (scope_.size() > kMaxScope) throw std::invalid_argument("a bag is too large for a table");
  const auto find = [&](Vertex v) {
    return static_cast<std::size_t>(std::ranges::lower_bound(scope_, v) - scope_.begin());
  };
  for (int table : {0, 1}) {
    for (Vertex v : tables_[table]->scope) {
      if (std::ranges::binary_search(tables_[1 - table]->scope, v))
        shared_[table].push_back(position_[table].size());
      position_[table].push_back(find(v));
    }
  }
  for (std::size_t i = 0; i < scope_.size(); ++i)
    for (const auto& edge : graph.edges_of(scope_[i]))
      if (const std::size_t j = find(edge.later); j < scope_.size() && scope_[j] == edge.later)
        edges_.push_back({i, j, edge.weight});
  work_ = 150;
}

Weight TableJoin::weight() const {
  return tables_[0]->weight + tables_[1]->weight + (forgets_ ? graph_.weight[scope_[0]] : 0);
}

Run TableJoin::oriented(const Transition& transition, int table, Run run) const {
  if (rules_.loads_in_state() || transition.renaming[table][0] == 0) return run;
  const Weight both_parts = tables_[table]->weight - (rules_.separator ? run.cost : 0);
  return {run.cost, both_parts - run.high, both_parts - run.low};
}

// For each shared vertex, the first shared vertex in its part: equal for states that can be joined.
void TableJoin::shared_pattern(const State& state, int table, std::string& pattern) const {
  std::array<char, kMaxScope + 1> first{};
  pattern.clear();
  for (std::size_t i : shared_[table]) {
    const Part part = state.part[i];
    if (part != kRemoved && !first[part]) first[part] = static_cast<char>(pattern.size() + 1);
    pattern.push_back(part == kRemoved ? 0 : first[part]);
  }
}

bool TableJoin::for_each_transition(const Control& control,
                                    const std::function<bool(const Transition&)>& visit) {
  control_ = &control;
  visit_ = &visit;
  const auto read = [&](int table, std::size_t i) {
    states_[table].unpack(rules_, tables_[table]->scope.size(), tables_[table]->key(i));
    parts_in_scope_[table] = count_parts(states_[table]);
    work_ += 4;
  };
  const auto least_cost = [&](int table, std::size_t i) {
    return tables_[table]->runs_of(i).front().cost;
  };
  std::unordered_map<std::string, std::vector<std::size_t>> partners;
  std::string pattern;
  for (std::size_t j = 0; j < tables_[1]->size() && !control.stopped(); ++j) {
    read(1, j);
    shared_pattern(states_[1], 1, pattern);
    partners[pattern].push_back(j);
  }
  for (auto& [_, states] : partners)
    std::ranges::sort(states, {}, [&](std::size_t j) { return std::pair(least_cost(1, j), j); });
  for (std::size_t i = 0; i < tables_[0]->size() && !control.stopped(); ++i) {
    read(0, i);
    shared_pattern(states_[0], 0, pattern);
    const auto found = partners.find(pattern);
    if (found == partners.end()) continue;
    for (std::size_t j : found->second) {
      least_cost_ = least_cost(0, i) + least_cost(1, j);
      if (least_cost_ >= rules_.target) break;
      read(1, j);
      if (!pair_up(i, j)) return false;
    }
  }
  return !control.stopped();
}

bool TableJoin::pair_up(std::size_t left, std::size_t right) {
  transition_.source = {left, right};
  image_.assign(rules_.parts, kUnset);
  taken_.assign(rules_.parts, false);
  for (std::size_t k = 0; k < shared_[0].size(); ++k)
    if (const Part part = states_[0].part[shared_[0][k]]; part != kRemoved)
      taken_[image_[states_[1].part[shared_[1][k]]] = part] = true;
  return place_part(0);
}

// Tries each free part of the left state for this part of the right one, and so on for the rest.
// Parts outside the scope that weigh the same are alike, and only one choice among them is tried.
bool TableJoin::place_part(Part part) {
  while (part < rules_.parts && image_[part] != kUnset) ++part;
  const auto is_like_previous = [&](int table, Part p) {
    return rules_.loads_in_state() && p > parts_in_scope_[table] &&
           states_[table].load[p] == states_[table].load[p - 1];
  };
  if (part == rules_.parts ||
      (rules_.loads_in_state() && part >= parts_in_scope_[1] && states_[1].load[part] == 0)) {
    // What is left of the right state is empty, and can go anywhere.
    for (Part rest = part, free = 0; rest < rules_.parts; image_[rest++] = free++)
      while (taken_[free]) ++free;
    const bool go_on = !merge_states() || (*visit_)(transition_);
    std::fill(image_.begin() + part, image_.end(), kUnset);
    return go_on && !control_->stopped();
  }
  for (Part free = is_like_previous(1, part) ? image_[part - 1] + 1 : 0; free < rules_.parts;
       ++free) {
    if (taken_[free] || (is_like_previous(0, free) && !taken_[free - 1])) continue;
    if (rules_.loads_in_state() && states_[0].load[free] + states_[1].load[part] > rules_.capacity)
      continue;
    taken_[image_[part] = free] = true;
    const bool go_on = place_part(part + 1);
    taken_[free] = false;
    image_[part] = kUnset;
    if (!go_on) return false;
  }
  return true;
}

// Fills in the transition. False if the combination cannot be part of an answer.
bool TableJoin::merge_states() {
  work_ += std::ssize(scope_) + std::ssize(edges_) / 2 + 2 * rules_.parts + 10;
  merged_.part.resize(scope_.size());
  for (std::size_t k = 0; k < position_[0].size(); ++k)
    merged_.part[position_[0][k]] = states_[0].part[k];
  for (std::size_t k = 0; k < position_[1].size(); ++k) {
    const Part part = states_[1].part[k];
    merged_.part[position_[1][k]] = part == kRemoved ? kRemoved : image_[part];
  }
  if (!price_scope() || (rules_.counts_components() && !merge_blocks())) return false;
  if (rules_.loads_in_state()) {
    merged_.load = states_[0].load;
    for (Part part = 0; part < rules_.parts; ++part)
      merged_.load[image_[part]] += states_[1].load[part];
    if (forgets_) merged_.load[merged_.part[0]] += graph_.weight[scope_[0]];
    for (Part part = 0; part < rules_.parts; ++part)
      if (merged_.load[part] + scope_load_[part] > rules_.capacity) return false;
  }
  number_parts();
  merged_.pack(rules_, transition_.key);
  return true;
}

// What the forgotten vertex pays now, and what the rest of the scope is bound to pay later.
bool TableJoin::price_scope() {
  Weight now = 0, later = 0;
  for (const ScopeEdge& edge : edges_) {
    const Part a = merged_.part[edge.earlier], b = merged_.part[edge.later];
    if (a == b || a == kRemoved || b == kRemoved) continue;
    if (rules_.separator) return false;
    (edge.earlier < forgets_ ? now : later) += edge.weight;
  }
  scope_load_.assign(rules_.parts, 0);
  for (std::size_t i = 0; i < scope_.size(); ++i) {
    if (merged_.part[i] == kRemoved)
      (i < forgets_ ? now : later) += graph_.weight[scope_[i]];
    else if (i >= forgets_)
      scope_load_[merged_.part[i]] += graph_.weight[scope_[i]];
  }
  transition_.added_cost = now;
  transition_.most_cost = rules_.target - 1 - later;
  return least_cost_ + now <= transition_.most_cost;
}

bool TableJoin::merge_blocks() {
  std::array<std::size_t, kMaxScope> parent;
  UnionFind blocks{std::span(parent).first(scope_.size())};
  // The last vertex of a block is its root, so the forgotten one is a root only if it is alone.
  const auto unite = [&](std::size_t i, std::size_t j) {
    i = blocks.root(i), j = blocks.root(j);
    blocks.link(std::min(i, j), std::max(i, j));
  };
  for (int table : {0, 1})
    for (std::size_t k = 0; k < position_[table].size(); ++k)
      unite(position_[table][k], position_[table][states_[table].block[k]]);
  for (const ScopeEdge& edge : edges_)
    if (merged_.part[edge.earlier] != kRemoved &&
        merged_.part[edge.earlier] == merged_.part[edge.later])
      unite(edge.earlier, edge.later);
  merged_.closed = states_[0].closed + states_[1].closed +
                   (forgets_ && merged_.part[0] != kRemoved && blocks.root(0) == 0);
  merged_.block.clear();
  bool any_open = false;
  for (std::size_t i = forgets_; i < scope_.size(); ++i) {
    merged_.block.push_back(static_cast<std::int32_t>(blocks.root(i) - forgets_));
    any_open |= merged_.part[i] != kRemoved;
  }
  return merged_.closed + any_open <= rules_.components;
}

void TableJoin::number_parts() {
  std::vector<Part>& number = transition_.renaming[0];
  number.assign(rules_.parts, kUnset);
  by_number_.clear();
  const Part forgotten = forgets_ ? merged_.part[0] : kRemoved;
  merged_.part.erase(merged_.part.begin(), merged_.part.begin() + forgets_);
  for (Part& part : merged_.part) {
    if (part == kRemoved) continue;
    if (number[part] == kUnset) {
      number[part] = static_cast<Part>(by_number_.size());
      by_number_.push_back(part);
    }
    part = number[part];
  }
  const auto in_scope = std::ssize(by_number_);
  for (Part part = 0; part < rules_.parts; ++part)
    if (number[part] == kUnset) by_number_.push_back(part);
  if (rules_.loads_in_state()) {
    std::ranges::sort(by_number_.begin() + in_scope, by_number_.end(), {},
                      [&](Part part) { return std::pair(-merged_.load[part], part); });
    scope_load_ = merged_.load;
    for (Part i = 0; i < rules_.parts; ++i) merged_.load[i] = scope_load_[by_number_[i]];
    transition_.room = {0, weight()};  // the runs hold only a cost
  } else {
    for (Part i : {0, 1}) transition_.room[i] = rules_.capacity - scope_load_[by_number_[i]];
  }
  for (Part i = 0; i < rules_.parts; ++i) number[by_number_[i]] = i;
  transition_.renaming[1].clear();
  for (Part part : image_) transition_.renaming[1].push_back(number[part]);
  transition_.forgotten_part = forgotten == kRemoved ? kRemoved : number[forgotten];
  const bool adds_load = transition_.forgotten_part == 0 && !rules_.loads_in_state();
  transition_.added_load = adds_load ? graph_.weight[scope_[0]] : 0;
}

}  // namespace evencut
