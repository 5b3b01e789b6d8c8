// What both kinds of table share: the task, its limits, and the walk along the plan and back.
#pragma once

#include <cmath>
#include <memory>
#include <optional>

#include "cliquewidth/label_tables.hpp"

namespace evencut::structured {

// A split, reduced to costs and room for the vertices of the plan.
struct Task {
  // Throws the `Ending`, if there is one.
  void spend(Work amount) {
    work += amount;
    if (control.stopped()) throw Ending::kStopped;
    if (work > allowance.work) throw Ending::kOutOfWork;
  }
  Weight cost(Vertex v, std::int32_t part) const { return costs[std::size_t(v) * parts + part]; }

  const LabelPlan& plan;
  const Allowance& allowance;
  const Control& control;
  std::int32_t parts;
  std::int32_t first_spare = 0;  // the parts from here on are interchangeable
  std::vector<Weight> room = {}, costs = {};
  Weight limit = 0;  // a table drops the entries that reach it
  Work work = 0;
  double bytes = 0;
};

// Counts a table's memory for as long as the table lives.
class Lease {
 public:
  explicit Lease(Task& task) : task_(task) {}
  Lease(const Lease&) = delete;
  ~Lease() { task_.bytes -= bytes_; }

  void grow_to(double bytes) {
    task_.bytes += bytes - bytes_;
    bytes_ = bytes;
    if (task_.bytes > static_cast<double>(task_.allowance.bytes)) throw Ending::kOutOfMemory;
  }

 private:
  Task& task_;
  double bytes_ = 0;
};

// Returns the least cost below the limit, and writes the parts that reach it. Only one stack of
// tables in every √n is kept, and the way back fills each stretch again.
template <class Tables>
std::optional<Weight> sweep(Task& task, std::span<std::int32_t> part_of) {
  using Table = std::shared_ptr<const typename Tables::Table>;
  const std::vector<PlanNode>& nodes = task.plan.nodes;
  const auto stretch = static_cast<std::size_t>(std::sqrt(nodes.size())) + 1;
  Tables tables(task);
  std::vector<Table> stack;
  const auto advance = [&](std::size_t index) -> std::array<Table, 3> {
    if (nodes[index].vertex != kUnion) return {stack.emplace_back(tables.leaf(index))};
    const Table left = std::move(stack.end()[-2]), right = std::move(stack.back());
    stack.pop_back();
    return {stack.back() = tables.unite(index, *left, *right, stack.size() == 1), left, right};
  };

  std::vector<std::vector<Table>> saved;
  for (std::size_t index = 0; index < nodes.size(); ++index) {
    if (task.allowance.wants_partition && index % stretch == 0) saved.push_back(stack);
    advance(index);
  }
  const auto best = tables.best(*stack.back());
  if (!best) return std::nullopt;

  std::vector<typename Tables::Entry> wanted = {best->second};
  for (; !saved.empty(); saved.pop_back()) {
    stack = saved.back();
    const std::size_t begin = (saved.size() - 1) * stretch;
    std::vector<std::array<Table, 3>> made;
    for (std::size_t index = begin; index < std::min(nodes.size(), begin + stretch); ++index)
      made.push_back(advance(index));
    for (; !made.empty(); made.pop_back()) {
      const std::size_t index = begin + made.size() - 1;
      const auto& [table, left, right] = made.back();
      const auto entry = std::move(wanted.back());
      wanted.pop_back();
      if (nodes[index].vertex != kUnion)
        part_of[nodes[index].vertex] = tables.part(index, *table, entry);
      else
        for (auto& source : tables.sources(index, *table, *left, *right, entry))
          wanted.push_back(std::move(source));
    }
  }
  return best->first;
}

// Whether the sum of two entries and a join fits in 32 bits.
inline bool has_narrow_costs(const LabelPlan& plan) {
  return plan.graph.total_edge_weight < 1 << 30;
}

std::optional<Weight> sweep_arrays(Task& task, std::span<std::int32_t> part_of);
std::optional<Weight> sweep_hash_tables(Task& task, std::span<std::int32_t> part_of);

}  // namespace evencut::structured
