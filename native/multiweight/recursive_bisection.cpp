#include "multiweight/recursive_bisection.hpp"

#include <cmath>

#include "multilevel/initial/subgraphs.hpp"
#include "multiweight/two_way.hpp"

namespace evencut::multiweight {
namespace {

Sides bisect_once(const Layer& layer, const Halving& halving, Context& context) {
  const BisectionParameters& tuning = context.tuning.bisection;
  Layers layers(layer, false);
  layers.coarsen(tuning.coarsest_size, context);
  TwoWaySearch coarsest(layers.top(), halving, context);
  Sides best = coarsest.from_nothing(true);
  for (int start = 1; start < tuning.starts && !context.control.stopped(); ++start)
    if (Sides found = coarsest.from_nothing(start % 4 != 3); found.cost < best.cost)
      best = std::move(found);
  while (!layers.is_at_finest()) {
    const Buffer<Vertex> cluster_of = layers.uncoarsen();
    std::vector<Side> sides;
    for (Vertex v = 0; v < layers.top().vertex_count; ++v)
      sides.push_back(best.sides[cluster_of[v]]);
    best = TwoWaySearch(layers.top(), halving, context).from(std::move(sides));
  }
  return best;
}

class Recursion {
 public:
  Recursion(const Limits& limits, int attempts) : limits_(limits), attempts_(attempts) {}

  // Into the parts from `begin` up to `end`.
  std::vector<Part> divide(const Layer& layer, Part begin, Part end, Context& context) const {
    std::vector<Part> parts(layer.vertex_count, begin);
    if (end - begin == 1 || parts.empty()) return parts;
    const double depth = std::ceil(std::log2(end - begin));
    if (context.gives_up_on(depth * static_cast<double>(layer.size())))
      return slice(layer, begin, end);
    const Part middle = begin + (end - begin) / 2;
    const Halving halving = halve(layer, begin, middle, end, depth);
    Sides best = bisect_once(layer, halving, context);
    for (int attempt = 1; attempt < attempts_ && !context.control.stopped(); ++attempt)
      if (Sides found = bisect_once(layer, halving, context); found.cost < best.cost)
        best = std::move(found);

    std::ranges::copy(best.sides, parts.begin());
    const multilevel::Subgraphs halves(layer, parts.data(), 2);
    for (Part side = 0; side < 2; ++side) {
      Layer half{halves.extract(side), layer.kinds};
      for (Vertex v : halves.members(side))
        half.own_rows.insert(half.own_rows.end(), layer.row(v), layer.row(v + 1));
      half.rows = half.own_rows.data();
      const auto inner = divide(half, side ? middle : begin, side ? end : middle, context);
      for (Vertex i = 0; i < half.vertex_count; ++i) parts[halves.members(side)[i]] = inner[i];
    }
    return parts;
  }

 private:
  double sum(std::span<const Weight> table, Part begin, Part end, int kind) const {
    double total = 0;
    for (Part part = begin; part < end; ++part)
      total += static_cast<double>(table[limits_.row(part) + kind]);
    return total;
  }

  // Both sides are equally far between their minimums and capacities. Each of the bisections to
  // come gets as much of the room as this one.
  Halving halve(const Layer& layer, Part begin, Part middle, Part end, double depth) const {
    Halving halving{middle, {}, {}, {}};
    const std::vector<Weight> totals = layer.totals();
    for (int kind = 0; kind < layer.kinds; ++kind) {
      const auto total = static_cast<double>(totals[kind]);
      const double least[] = {sum(limits_.minimums, begin, middle, kind),
                              sum(limits_.minimums, middle, end, kind)};
      const double most[] = {sum(limits_.capacities, begin, middle, kind),
                             sum(limits_.capacities, middle, end, kind)};
      const double range = std::max(1.0, most[0] + most[1] - least[0] - least[1]);
      const double fill = std::clamp((total - least[0] - least[1]) / range, 0.0, 1.0);
      const double first = std::lerp(least[0], most[0], fill);
      const double second = std::lerp(least[1], most[1], fill);
      const double target = first + second > 0 ? total * second / (first + second) : total / 2;
      halving.targets.push_back(target);
      halving.below.push_back((target - std::max(least[1], total - most[0])) / depth);
      halving.above.push_back((std::min(most[1], total - least[0]) - target) / depth);
    }
    return halving;
  }

  // In a hurry: the vertices of each kind are dealt out in runs.
  std::vector<Part> slice(const Layer& layer, Part begin, Part end) const {
    const std::vector<int> kinds = largest_kinds(layer);
    std::vector<double> scales(layer.kinds), filled(layer.kinds);
    for (Vertex v = 0; v < layer.vertex_count; ++v)
      scales[kinds[v]] += static_cast<double>(layer.row(v)[kinds[v]]);
    for (int kind = 0; kind < layer.kinds; ++kind)
      scales[kind] = sum(limits_.capacities, begin, end, kind) / std::max(1.0, scales[kind]);
    std::vector<Part> open(layer.kinds, begin), parts(layer.vertex_count);
    for (Vertex v = 0; v < layer.vertex_count; ++v) {
      const int kind = kinds[v];
      Part& part = open[kind];
      for (; part + 1 < end && filled[kind] >= sum(limits_.capacities, part, part + 1, kind);
           ++part)
        filled[kind] -= sum(limits_.capacities, part, part + 1, kind);
      filled[kind] += scales[kind] * static_cast<double>(layer.row(v)[kind]);
      parts[v] = layer.pin(v) == kNoPart ? part : layer.pin(v);
    }
    return parts;
  }

  const Limits& limits_;
  const int attempts_;
};

}  // namespace

std::vector<Part> bisect_recursively(const Layer& layer, const Limits& limits, int attempts,
                                     Context& context) {
  return Recursion(limits, attempts).divide(layer, 0, limits.count(), context);
}

}  // namespace evencut::multiweight
