#include "cliquewidth/label_tables.hpp"

#include <algorithm>
#include <stdexcept>

#include "cliquewidth/label_sweep.hpp"

namespace evencut::structured {
namespace {

bool uses_arrays(const LabelPlan& plan, std::int32_t parts) {
  return parts == 2 && plan.likeness == Likeness::kVertexWeight;
}

// Fills in the costs and the room. Returns what every extension pays, which the costs leave out.
Weight pose(Task& task, const Split& split, std::span<std::int32_t> part_of) {
  const Graph& graph = task.plan.graph;
  task.room.assign(split.parts, split.capacity);
  task.costs.assign(part_of.size() * split.parts, 0);
  Weight paid = 0;
  for (std::size_t i = 0; i < split.deleted.size(); ++i) {
    const Vertex v = split.deleted[i];
    const std::int32_t part = split.part_of[i];
    if (v < 0 || v >= graph.vertex_count() || part_of[v] >= 0 || part < 0 || part >= split.parts)
      throw std::invalid_argument("a split gives a part to distinct vertices");
    part_of[v] = part;
    task.room[part] -= graph.vertex_weight[v];
    task.first_spare = std::max(task.first_spare, part + 1);
    for (Arc arc : graph.arcs(v)) {
      const Vertex other = graph.head[arc];
      if (part_of[other] >= 0 && part_of[other] != part) paid += graph.arc_weight[arc];
      task.costs[std::size_t(other) * split.parts + part] += graph.arc_weight[arc];
    }
    task.work += graph.degree(v) / 2;
  }
  for (const PlanNode& node : task.plan.nodes) {
    if (node.vertex == kUnion) continue;
    const std::span kept(&task.costs[std::size_t(node.vertex) * split.parts], split.parts);
    const Weight most = std::ranges::max(kept);
    paid -= most;
    for (Weight& weight : kept) paid += weight, weight = most - weight;
  }
  for (Weight& room : task.room) room = room < 0 ? -1 : room / task.plan.unit;
  return paid;
}

// The logarithm of the number of ways to share out equal things, up to far beyond any reach.
double log_shares(double things, std::int32_t parts) {
  double sum = 0;
  for (double i = 1; i <= std::min(things, parts - 1.0) && sum < 600; ++i)
    sum += std::log((things + parts - i) / i);
  return sum;
}

}  // namespace

Extension extend(const LabelPlan& plan, const Split& split, const Allowance& allowance,
                 const Control& control) {
  if (!plan.complete || plan.likeness == Likeness::kNeighbours || split.parts < 1 ||
      split.deleted.size() != split.part_of.size())
    throw std::invalid_argument("tables need a complete plan with weights, and a whole split");
  Task task{plan, allowance, control, split.parts};
  Extension result;
  result.value = allowance.cutoff;
  try {
    Lease lease(task);
    lease.grow_to(8.0 * plan.graph.vertex_count() * split.parts);
    std::vector<std::int32_t> part_of(plan.graph.vertex_count(), -1);
    const Weight paid = pose(task, split, part_of);
    task.limit = std::min(allowance.cutoff, plan.graph.total_edge_weight + 1) - paid;
    std::optional<Weight> cost;
    if (task.limit > 0 && std::ranges::min(task.room) >= 0) {
      const auto fill = uses_arrays(plan, split.parts) ? sweep_arrays : sweep_hash_tables;
      cost = plan.nodes.empty() ? 0 : fill(task, part_of);
    }
    if (cost) result.value = paid + *cost;
    if (cost && allowance.wants_partition) result.part_of = std::move(part_of);
  } catch (Ending ending) {
    result.ending = ending;
  }
  result.work = task.work;
  return result;
}

TableCost table_cost(const LabelPlan& plan, std::int32_t parts, std::int32_t spare_parts) {
  const bool arrays = uses_arrays(plan, parts), narrow = has_narrow_costs(plan);
  double log_symmetries = 0;
  for (std::int32_t i = 2; i <= spare_parts; ++i) log_symmetries += std::log(i);
  TableCost cost;
  std::vector<double> entries, longest;
  std::size_t depth = 0;
  for (const PlanNode& node : plan.nodes) {
    depth += node.vertex == kUnion ? -1 : 1;
    double log_entries = 0, axis = 1;
    Weight rest = node.weight;
    for (const Label& label : node.labels) {
      log_entries += log_shares(label.size, parts);
      axis = std::max(axis, label.size + 1.0);
      if (arrays || node.weight == node.size)
        rest -= std::min<Weight>(rest, label.size * (arrays ? plan.weight_of(label.member) : 1));
    }
    log_entries += log_shares(static_cast<double>(rest), parts);
    if (!arrays) log_entries = std::min(log_entries, node.size * std::log(parts));
    if (!arrays && depth == 1)
      log_entries = std::max(log_entries / 3, log_entries - log_symmetries);
    entries.push_back(std::exp(std::min(log_entries, 200.0)));
    longest.push_back(std::max(axis, rest + 1.0));
    const double width = (node.labels.size() + 1.0) * parts;
    cost.bytes = std::max(cost.bytes, entries.back() * (arrays ? 8 - 4 * narrow : 8 * width + 32));
    cost.work += 15 + entries.back() / 30;
    if (node.vertex != kUnion) continue;
    const double pairs = entries[node.left] * entries[node.right];
    const double row = std::max(longest[node.left], longest[node.right]);
    cost.work += arrays ? pairs / (narrow ? 30 : 10) + 2 * pairs / row : pairs * (2 + width / 4);
  }
  return cost;
}

}  // namespace evencut::structured
