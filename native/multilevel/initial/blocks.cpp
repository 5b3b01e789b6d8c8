#include "multilevel/initial/blocks.hpp"

#include <cmath>
#include <numeric>

#include "multilevel/initial/bisection.hpp"
#include "multilevel/initial/subgraphs.hpp"

namespace evencut::multilevel {
namespace {

Weight to_weight(double weight, Weight max_weight) {
  return std::min(max_weight, static_cast<Weight>(std::clamp(weight, 0.0, 0x1p62)));
}

}  // namespace

Blocks::Blocks(const PartLimits& limits, Weight total_weight, bool are_parts)
    : limits_(limits),
      total_weight_(total_weight),
      targets_(limits.count()),
      order_(limits.count()) {
  std::iota(order_.begin(), order_.end(), 0);
  start_ = are_parts ? order_ : std::vector<Part>{0};
  start_.push_back(limits.count());
  // Every part aims equally far between its limits.
  const Range all = range(0, limits.count());
  const double spare = std::max(static_cast<double>(total_weight) - all.minimum, 0.0);
  const double filled = spare / std::max(all.capacity - all.minimum, 1.0);
  for (Part part : order_) {
    const Range own = range(part, part + 1);
    targets_[part] = own.minimum + filled * (own.capacity - own.minimum);
  }
}

Blocks::Range Blocks::range(Part begin, Part end) const {
  Range sum;
  for (Part i = begin; i < end; ++i) {
    sum.minimum += static_cast<double>(limits_.minimums[order_[i]]);
    sum.target += targets_[order_[i]];
    sum.capacity += static_cast<double>(limits_.capacities[order_[i]]);
  }
  const double usable = 2 / (2 + std::log2(end - begin));
  if (end - begin == 1 || sum.target == 0) return sum;
  return {std::lerp(sum.target, sum.minimum, usable), sum.target,
          std::lerp(sum.target, sum.capacity, usable)};
}

PartLimits Blocks::limits(double min_fill) const {
  PartLimits limits = are_parts() ? limits_ : PartLimits{};
  for (Part block = 0; block < count(); ++block) {
    const Range own = range(start_[block], start_[block + 1]);
    if (!are_parts()) {
      limits.minimums.push_back(to_weight(own.minimum, total_weight_));
      limits.capacities.push_back(to_weight(std::ceil(own.capacity), total_weight_));
    }
    // A part may always fall as far below its target as it may rise above it.
    const double floor = std::min(min_fill * own.target, 2 * own.target - own.capacity);
    limits.minimums[block] = std::max(limits.minimums[block], to_weight(floor, total_weight_));
  }
  return limits;
}

Blocks::Halves Blocks::halves(Part block, Weight weight, double min_imbalance) const {
  const std::array ranges{range(start_[block], middle(block)),
                          range(middle(block), start_[block + 1])};
  const double whole = static_cast<double>(weight), wanted = ranges[0].target + ranges[1].target;
  Halves halves;
  halves.targets[0] = to_weight(wanted > 0 ? whole * ranges[0].target / wanted : 0, weight);
  halves.targets[1] = weight - halves.targets[0];
  for (int side : {0, 1}) {
    const double allowed = std::min(ranges[side].capacity, whole - ranges[1 - side].minimum);
    const double loosened = static_cast<double>(halves.targets[side]) * (1 + min_imbalance);
    halves.capacities[side] =
        std::max(halves.targets[side], to_weight(std::max(allowed, loosened), weight));
  }
  return halves;
}

// Parts whose pins lie together should stay together. So they are ordered by where a breadth-first
// search finds their pins, on average, with the parts that have none in the middle.
void Blocks::turn_pins_into_sides(Part block, Level& subgraph, std::vector<Part>& place) {
  const std::span parts(order_.begin() + start_[block], order_.begin() + start_[block + 1]);
  for (std::size_t i = 0; i < parts.size(); ++i) place[parts[i]] = static_cast<Part>(i);
  std::vector<double> sum(parts.size()), pins(parts.size());
  double position = -0.5 * subgraph.vertex_count;
  for (Vertex v : order_from_the_rim(subgraph)) {
    if (const Part pin = subgraph.pin(v); pin != kNoPart)
      sum[place[pin]] += position, ++pins[place[pin]];
    ++position;
  }
  std::ranges::stable_sort(
      parts, {}, [&](Part part) { return sum[place[part]] / std::max(pins[place[part]], 1.0); });
  for (Part i = start_[block]; i < start_[block + 1]; ++i) place[order_[i]] = i >= middle(block);
  for (Vertex v = 0; v < subgraph.vertex_count; ++v)
    if (Part& pin = subgraph.own.pinned[v]; pin != kNoPart) pin = place[pin];
}

void Blocks::split(const Level& level, Assignment& assignment, int attempts, Context& context) {
  const Subgraphs subgraphs(level, assignment.parts.get(), count());
  std::vector<Level> graphs(count());
  std::vector<Part> place(level.pinned ? limits_.count() : 0);
  context.pool.for_each(count(), [&](Part block, int) {
    if (size(block) == 1) return;
    graphs[block] = subgraphs.extract(block);
    if (level.pinned) turn_pins_into_sides(block, graphs[block], place);
  });

  std::vector<Bisection> found(static_cast<std::size_t>(count()) * attempts);
  std::atomic<Work> work = level.size();
  const std::uint64_t seed = context.rng.next();
  context.pool.for_each(count() * attempts, [&](std::int32_t task, int) {
    const Level& graph = graphs[task / attempts];
    if (graph.vertex_count == 0) return;
    ThreadPool alone(1);
    Context own{context.parameters, context.control, alone, SplitMix(seed, task)};
    const auto [targets, capacities] =
        halves(task / attempts, graph.total_weight, context.parameters.initial.min_imbalance);
    found[task] = bisect(graph, targets, capacities, own);
    work += own.work;
  });
  context.work += work;

  std::vector<Part> start;
  assignment.loads.clear();
  for (Part block = 0; block < count(); ++block) {
    const auto number = static_cast<Part>(start.size());
    start.push_back(start_[block]);
    if (size(block) > 1) start.push_back(middle(block));
    assignment.loads.resize(start.size());
    const std::span tried(found.begin() + block * attempts, attempts);
    const auto& sides = std::ranges::min_element(tried, {}, &Bisection::quality)->sides;
    std::size_t i = 0;
    for (Vertex v : subgraphs.members(block)) {
      assignment.parts[v] = number + (sides.empty() ? 0 : sides[i++]);
      assignment.loads[assignment.parts[v]] += level.weight(v);
      assignment.near_cut[v] = true;
    }
  }
  start.push_back(limits_.count());
  start_ = std::move(start);
  if (are_parts() && level.pinned) number_as_parts(level, assignment);
}

void Blocks::slice(const Level& level, Assignment& assignment) {
  std::vector<Part> filling(start_.begin(), start_.end() - 1);
  std::vector<double> stretch(count());
  for (Part block = 0; block < count(); ++block)
    stretch[block] = static_cast<double>(assignment.loads[block]) /
                     std::max(1.0, range(start_[block], start_[block + 1]).target);
  std::vector<double> due(count());  // what the slices so far still lack
  for (Part block = 0; block < count(); ++block)
    due[block] = targets_[order_[filling[block]]] * stretch[block];
  assignment.loads.assign(limits_.count(), 0);
  for (Vertex v = 0; v < level.vertex_count; ++v) {
    const Part block = assignment.parts[v];
    while (due[block] <= 0 && filling[block] + 1 < start_[block + 1])
      due[block] += targets_[order_[++filling[block]]] * stretch[block];
    due[block] -= static_cast<double>(level.weight(v));
    assignment.parts[v] = level.pin(v) == kNoPart ? order_[filling[block]] : level.pin(v);
    assignment.loads[assignment.parts[v]] += level.weight(v);
    assignment.near_cut[v] = true;
  }
  start_.resize(limits_.count() + 1);
  std::iota(start_.begin(), start_.end(), 0);
  std::iota(order_.begin(), order_.end(), 0);
}

void Blocks::number_as_parts(const Level& level, Assignment& assignment) {
  for (Vertex v = 0; v < level.vertex_count; ++v) assignment.parts[v] = order_[assignment.parts[v]];
  const std::vector<Weight> loads = assignment.loads;
  for (Part block = 0; block < count(); ++block) assignment.loads[order_[block]] = loads[block];
  std::iota(order_.begin(), order_.end(), 0);
}

}  // namespace evencut::multilevel
