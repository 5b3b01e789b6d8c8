#include "multilevel/initial/bisection.hpp"

#include "multilevel/coarsening/hierarchy.hpp"

namespace evencut::multilevel {

Bisection bisect(const Level& graph, std::array<Weight, 2> targets, Capacities capacities,
                 Context& context) {
  const InitialParameters& tuning = context.parameters.initial;
  Hierarchy hierarchy(graph);
  while (hierarchy.coarsen(tuning.bisection_size, context)) {
  }
  // Heavy vertices cannot meet tight limits, and to try would spoil the cut.
  const auto search_on_top = [&] {
    const auto slack = static_cast<Weight>(tuning.vertex_slack * hierarchy.top().mean_weight());
    return TwoWayFm(
        hierarchy.top(),
        {std::max(capacities[0], targets[0] + slack), std::max(capacities[1], targets[1] + slack)},
        context);
  };
  Bisection best;
  TwoWayFm coarsest = search_on_top();
  for (int tries = 0; tries < tuning.growths; ++tries) {
    coarsest.grow(static_cast<Side>(tries % 2), targets[tries % 2]);
    coarsest.refine();
    if (Bisection found = coarsest.result(); tries == 0 || found.quality < best.quality)
      best = std::move(found);
    if (context.control.stopped()) break;
  }
  while (!hierarchy.is_at_finest()) {
    const Buffer<Vertex> cluster_of = hierarchy.uncoarsen();
    std::vector<Side> sides(hierarchy.top().vertex_count);
    for (std::size_t v = 0; v < sides.size(); ++v) sides[v] = best.sides[cluster_of[v]];
    TwoWayFm search = search_on_top();
    search.start_from(std::move(sides));
    search.refine();
    best = search.result();
  }
  return best;
}

}  // namespace evencut::multilevel
