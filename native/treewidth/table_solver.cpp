#include "treewidth/table_solver.hpp"

#include <algorithm>
#include <functional>
#include <numeric>
#include <queue>
#include <stdexcept>
#include <tuple>

namespace evencut {
namespace {

constexpr Part kSeparatorPart = 2;
// Sums of runs are compacted in batches, which bounds their memory and the time between polls.
constexpr std::size_t kBatch = 4096;
// Beyond this the table's 32-bit indices could overflow.
constexpr std::size_t kMaxTableBytes = std::size_t{1} << 38;

}  // namespace

TableSolver::TableSolver(const Graph& graph, std::span<const Vertex> order, TableRules rules,
                         std::size_t memory_limit)
    : order_(order.begin(), order.end()),
      graph_(graph, order),
      rules_(rules),
      memory_limit_(std::min(memory_limit, kMaxTableBytes)),
      waiting_(order.size() + 1) {
  if (rules.parts < 1 || (rules.separator && rules.parts != 2) || rules.capacity < 0 ||
      rules.target < 1)
    throw std::invalid_argument("the rules of the table make no sense");
}

const Table& TableSolver::table(TableId id, Table& scratch) const {
  if (id >= 0) return nodes_[id].table;
  scratch.scope.assign(id != kEmpty, static_cast<Vertex>(-2 - id));
  State state;
  state.block.assign(scratch.scope.size(), 0);
  state.load.assign(rules_.loads_in_state() ? rules_.parts : 0, 0);
  std::string key;
  for (Part part = id != kEmpty && rules_.separator ? kRemoved : 0; part <= 0; ++part) {
    state.part.assign(scratch.scope.size(), part);
    state.pack(rules_, key);
    scratch.key_size = key.size();
    scratch.keys += key;
    scratch.runs.push_back({0, 0, 0});
    scratch.first_run.push_back(scratch.runs.size());
  }
  return scratch;
}

void TableSolver::run(Work budget, const Control& control) {
  const Work start = work_;
  while (!finished() && !abandoned_ && work_ - start < budget) {
    if (next_ < std::ssize(order_)) {
      abandoned_ = !eliminate(next_, control);
      next_ += !abandoned_;
    } else {
      root_ = join_all(std::move(waiting_.back()), false, control);
      abandoned_ = !root_;
    }
  }
}

bool TableSolver::eliminate(Vertex v, const Control& control) {
  std::vector<TableId> inputs = std::move(waiting_[v]);
  const auto is_present = [&](Vertex u) {
    return std::ranges::any_of(inputs, [&](TableId id) {
      return id >= 0 && std::ranges::binary_search(nodes_[id].table.scope, u);
    });
  };
  if (inputs.empty()) inputs.push_back(single(v));
  for (const auto& edge : graph_.edges_of(v))
    if (!is_present(edge.later)) inputs.push_back(single(edge.later));
  const std::optional<TableId> result = join_all(std::move(inputs), true, control);
  if (!result) return false;
  const std::vector<Vertex>& scope = nodes_[*result].table.scope;
  (scope.empty() ? waiting_.back() : waiting_[scope.front()]).push_back(*result);
  return true;
}

// Small tables are joined first, and new vertices last, so that large tables are made seldom.
std::optional<TableSolver::TableId> TableSolver::join_all(std::vector<TableId> ids, bool forgets,
                                                          const Control& control) {
  using Entry = std::tuple<std::size_t, Weight, TableId>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
  const auto push = [&](TableId id) {
    if (id >= 0)
      queue.emplace(nodes_[id].table.scope.size(), nodes_[id].table.weight, id);
    else
      queue.emplace(kMaxScope + 1, 0, id);
  };
  const auto pop = [&] {
    if (queue.empty()) return kEmpty;
    const TableId id = std::get<2>(queue.top());
    queue.pop();
    return id;
  };
  for (TableId id : ids) push(id);
  for (;;) {
    const TableId first = pop(), second = pop();
    // The second operand is the one that gets indexed, so it should be the smaller.
    const bool swaps = second >= 0;
    const auto result =
        join(swaps ? second : first, swaps ? first : second, forgets && queue.empty(), control);
    if (!result || queue.empty()) return result;
    push(*result);
  }
}

std::optional<TableSolver::TableId> TableSolver::join(TableId left_id, TableId right_id,
                                                      bool forgets, const Control& control) {
  std::array<Table, 2> scratch;
  const Table &left = table(left_id, scratch[0]), &right = table(right_id, scratch[1]);
  TableJoin step(graph_, rules_, left, right, forgets);
  const Weight weight = step.weight();
  TableBuilder builder(rules_, step.scope(), weight);
  const std::size_t index_bytes = 100 * right.size();
  std::vector<Run> sums, others;

  const auto flush = [&](const Transition& transition) {
    work_ += 4 * std::ssize(sums);
    compact(sums, !rules_.separator);
    if (!sums.empty()) builder.add(transition.key, sums);
    sums.clear();
    out_of_memory_ = memory_ + index_bytes + builder.bytes() > memory_limit_;
    return !out_of_memory_ && !control.stopped();
  };
  const auto add_sums = [&](const Transition& transition) {
    others.clear();
    for (const Run& run : right.runs_of(transition.source[1]))
      others.push_back(step.oriented(transition, 1, run));
    for (const Run& run : left.runs_of(transition.source[0])) {
      const Run a = step.oriented(transition, 0, run);
      for (const Run& b : others) {
        const Weight cost = a.cost + b.cost + transition.added_cost;
        if (cost > transition.most_cost) break;
        const Weight both_parts = weight - (rules_.separator ? cost : 0);
        const Weight low =
            std::max(a.low + b.low + transition.added_load, both_parts - transition.room[1]);
        const Weight high = std::min(a.high + b.high + transition.added_load, transition.room[0]);
        if (low <= high) sums.push_back({cost, low, high});
      }
      work_ += std::ssize(others) / 4;
      if ((sums.size() >= kBatch || control.stopped()) && !flush(transition)) return false;
    }
    return flush(transition);
  };
  out_of_memory_ = memory_ + index_bytes > memory_limit_;
  const bool complete = !out_of_memory_ && step.for_each_transition(control, add_sums);
  work_ += step.work();
  if (!complete) return std::nullopt;
  nodes_.push_back({builder.finish(), {left_id, right_id}, forgets});
  memory_ += nodes_.back().table.bytes();
  return std::ssize(nodes_) - 1;
}

std::vector<std::pair<std::size_t, Run>> TableSolver::final_entries() const {
  if (!finished()) throw std::invalid_argument("the tables are not finished");
  const Table& root = nodes_[*root_].table;
  std::vector<std::pair<std::size_t, Run>> entries;
  State state;
  for (std::size_t i = 0; i < root.size(); ++i) {
    state.unpack(rules_, 0, root.key(i));
    if (rules_.counts_components() && state.closed != rules_.components) continue;
    for (const Run& run : root.runs_of(i)) entries.emplace_back(i, run);
  }
  return entries;
}

std::vector<Run> TableSolver::outcomes() const {
  std::vector<Run> runs;
  for (const auto& [state, run] : final_entries()) runs.push_back(run);
  return runs;
}

std::optional<std::vector<Part>> TableSolver::trace(std::size_t outcome, Weight load,
                                                    const Control& control) const {
  const auto [state, run] = final_entries().at(outcome);
  if (load < run.low || load > run.high)
    throw std::invalid_argument("the outcome has no such load");
  std::vector<Part> parts(order_.size()), identity(rules_.parts);
  std::iota(identity.begin(), identity.end(), 0);
  for (std::vector<Choice> pending{{*root_, state, run.cost, load, identity}}; !pending.empty();) {
    const Choice choice = std::move(pending.back());
    pending.pop_back();
    if (explain(choice, pending, parts, control)) continue;
    if (control.stopped()) return std::nullopt;
    throw std::logic_error("a table entry has no source");
  }
  return parts;
}

// Finds entries of the two source tables that give this one, by repeating their join.
bool TableSolver::explain(const Choice& choice, std::vector<Choice>& pending,
                          std::vector<Part>& parts, const Control& control) const {
  const Node& node = nodes_[choice.table];
  std::array<Table, 2> scratch;
  const Table &left = table(node.source[0], scratch[0]), &right = table(node.source[1], scratch[1]);
  TableJoin step(graph_, rules_, left, right, node.forgets);

  const auto descend = [&](const Transition& transition, int source, Weight cost, Weight load) {
    if (node.source[source] < 0) return;
    std::vector<Part> final_part;
    for (Part part : transition.renaming[source]) final_part.push_back(choice.final_part[part]);
    // Turning a run around twice gives it back.
    const Weight own_load = step.oriented(transition, source, {cost, load, load}).low;
    pending.push_back({node.source[source], transition.source[source], cost, own_load, final_part});
  };
  bool found = false;
  step.for_each_transition(control, [&](const Transition& transition) {
    if (transition.key != node.table.key(choice.state)) return true;
    const Weight load = choice.load - transition.added_load,
                 cost = choice.cost - transition.added_cost;
    for (const Run& left_run : left.runs_of(transition.source[0])) {
      if (control.stopped()) return false;
      for (const Run& right_run : right.runs_of(transition.source[1])) {
        const Run a = step.oriented(transition, 0, left_run),
                  b = step.oriented(transition, 1, right_run);
        if (a.cost + b.cost > cost) break;
        if ((rules_.separator && a.cost + b.cost < cost) || load < a.low + b.low ||
            load > a.high + b.high)
          continue;
        const Weight left_load = std::max(a.low, load - b.high);
        descend(transition, 0, a.cost, left_load);
        descend(transition, 1, b.cost, load - left_load);
        if (node.forgets) {
          const Part part = transition.forgotten_part;
          parts[order_[step.forgotten()]] =
              part == kRemoved ? kSeparatorPart : choice.final_part[part];
        }
        found = true;
        return false;
      }
    }
    return true;
  });
  return found;
}

}  // namespace evencut
