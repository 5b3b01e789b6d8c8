#include "multiweight/partitioner.hpp"

#include <cmath>
#include <stdexcept>

#include "multilevel/finest_level.hpp"
#include "multiweight/annealer.hpp"
#include "multiweight/balancer.hpp"
#include "multiweight/connectivity.hpp"
#include "multiweight/recursive_bisection.hpp"

namespace evencut::multiweight {
namespace {

void check_shapes(const Request& request) {
  const Limits& limits = request.limits;
  const std::int64_t count = request.graph.vertex_count();
  bool fits = limits.kinds > 0 && limits.count() > 0 && count > 0 &&
              limits.capacities.size() == limits.row(limits.count()) &&
              limits.minimums.size() == limits.capacities.size() &&
              std::ssize(request.weights) == count * limits.kinds;
  for (const auto* parts : {&request.pinned, &request.start, &request.mate}) {
    fits = fits && (parts->empty() || std::ssize(*parts) == count);
    const Part lowest = parts == &request.pinned ? kNoPart : 0;
    for (Part part : *parts) fits = fits && lowest <= part && part < limits.count();
  }
  if (!fits) throw std::invalid_argument("the weights, limits and partitions must fit the graph");
}

// Coarsens within the pieces that the start and its mate have in common.
std::vector<Part> coarsen_around(const Request& request, Layers& layers, double wanted,
                                 Context& context) {
  const Layer& finest = layers.top();
  std::vector<Part> start(request.start.begin(), request.start.end());
  for (Vertex v = 0; v < finest.vertex_count; ++v)
    if (finest.pin(v) != kNoPart) start[v] = finest.pin(v);
  if (request.mate.empty()) {
    layers.coarsen(wanted, context, &start);
    return start;
  }
  // A class is named after its first vertex.
  std::vector<Part> classes(start.size());
  std::vector<std::vector<Vertex>> firsts(request.limits.count());
  for (Vertex v = 0; v < finest.vertex_count; ++v) {
    auto& known = firsts[start[v]];
    const auto match =
        std::ranges::find(known, request.mate[v], [&](Vertex u) { return request.mate[u]; });
    classes[v] = match == known.end() ? known.emplace_back(v) : *match;
  }
  layers.coarsen(wanted, context, &classes);
  for (Part& each : classes) each = start[each];
  return classes;
}

}  // namespace

multilevel::Outcome partition(const Request& request, const multilevel::Parameters& coarsening,
                              const Parameters& parameters, const Control& control) {
  constexpr Work kSizeForThread = 25'000;
  check_shapes(request);
  const Limits& limits = request.limits;
  const std::vector<Weight> blended = blend(request.weights, limits.kinds);
  GraphView graph = request.graph;
  graph.vertex_weight = blended;
  const Layer finest{multilevel::finest_level(graph, request.pinned), limits.kinds,
                     request.weights.data()};
  ThreadPool pool(
      static_cast<int>(std::min<Work>(request.threads, 1 + finest.size() / kSizeForThread)));
  Context context{{coarsening, control, pool, SplitMix(request.seed)}, parameters};
  const auto size = static_cast<double>(finest.size());
  const double depth = std::max(1.0, std::ceil(std::log2(limits.count())));

  const BisectionParameters& initial = parameters.bisection;
  double wanted = initial.vertices_per_part * limits.count();
  Layers layers(finest, request.connected);
  std::vector<Part> parts;
  if (request.start.empty()) {
    wanted = std::max(wanted, initial.coarsest_fraction * finest.vertex_count / depth);
    layers.coarsen(wanted, context);
    const double affordable = initial.effort * size / depth / layers.top().size();
    const auto attempts = static_cast<int>(std::clamp<double>(affordable, 1, initial.max_attempts));
    parts = bisect_recursively(layers.top(), limits, attempts, context);
  } else {
    parts = coarsen_around(request, layers, wanted, context);
  }

  Split split(layers.top(), limits, std::move(parts));
  std::vector<double> prices(split.loads.size());
  const double balancing = parameters.balancing.effort * size + parameters.balancing.min_work;
  bool is_connected = false;
  while (true) {
    // Pins may block each other's paths on one layer, and no longer on the next.
    if (request.connected && !is_connected) is_connected = connect_parts(split);
    const double fineness = split.layer->vertex_count / static_cast<double>(finest.vertex_count);
    if (is_connected) balance(split, true, fineness * balancing, context);
    const double budget =
        parameters.annealing.effort * size * std::sqrt(fineness * std::max(depth, 2.0));
    anneal(split, prices, budget, layers.is_at_finest(), is_connected, context);
    if (layers.is_at_finest()) break;
    split.refine_layer(layers);
  }
  const bool is_balanced = balance(split, is_connected, balancing, context);
  descend(split, is_connected, context);
  return {std::move(split.parts), is_balanced && is_connected == request.connected, context.work};
}

}  // namespace evencut::multiweight
