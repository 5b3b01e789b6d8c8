#include "bindings/unpack.hpp"
#include "bindings/view.hpp"
#include "multilevel/partitioner.hpp"

namespace evencut::bindings {
namespace {

multilevel::Parameters parameters_of(nb::handle given) {
  multilevel::Parameters all;
  auto& [has_hubs, max_hurried_size, coarsening, initial, refinement] = all;
  nb::tuple first, second, third;
  unpack(given, has_hubs, max_hurried_size, first, second, third);
  unpack(first, coarsening.cluster_growth, coarsening.weight_offset, coarsening.last_spread,
         coarsening.stalled, coarsening.rounds);
  unpack(second, initial.vertices_per_block, initial.coarsest_fraction, initial.effort,
         initial.vertex_slack, initial.min_imbalance, initial.first_blocks, initial.max_attempts,
         initial.bisection_size, initial.growths, initial.fm_passes, initial.min_patience,
         initial.max_patience);
  unpack(third, refinement.effort, refinement.block_effort, refinement.hot, refinement.cold,
         refinement.max_rise, refinement.quenching, refinement.dense_degree, refinement.swing,
         refinement.min_swing, refinement.max_force, refinement.price_rate, refinement.max_price,
         refinement.min_fill, refinement.min_sweeps, refinement.max_sweeps,
         refinement.hurried_sweeps);
  return all;
}

}  // namespace

void bind_quick(nb::module_& module) {
  module.def("multilevel_partition", [](const HeldView& held, Input<Weight> minimums,
                                        Input<Weight> capacities, Input<Part> pinned,
                                        Input<Part> start, nb::handle tuning, std::uint64_t seed,
                                        int threads, const Control& control) {
    const multilevel::Parameters parameters = parameters_of(tuning);
    const multilevel::Request request{
        held.graph, {copy(minimums), copy(capacities)}, view(pinned), view(start), seed, threads};
    auto outcome = without_gil([&] { return multilevel::partition(request, parameters, control); });
    return std::tuple(to_numpy(std::move(outcome.parts)), outcome.is_balanced, outcome.work);
  });
}

}  // namespace evencut::bindings
