#include "bindings/unpack.hpp"
#include "bindings/view.hpp"
#include "multiweight/partitioner.hpp"

namespace evencut::bindings {
namespace {

void unpack_multiweight(nb::handle given, multilevel::Parameters& single,
                        multiweight::Parameters& several) {
  auto& [bisection, annealing, balancing] = several;
  nb::tuple first, second, third, fourth;
  unpack(given, single.has_hubs, single.max_hurried_size, first, second, third, fourth);
  unpack(first, single.coarsening.cluster_growth, single.coarsening.weight_offset,
         single.coarsening.last_spread, single.coarsening.stalled, single.coarsening.rounds);
  unpack(second, bisection.vertices_per_part, bisection.coarsest_fraction, bisection.effort,
         bisection.vertex_slack, bisection.stiffness, bisection.max_force, bisection.max_attempts,
         bisection.coarsest_size, bisection.starts, bisection.passes, bisection.min_patience,
         bisection.max_patience);
  unpack(third, annealing.effort, annealing.hot, annealing.cold, annealing.max_rise,
         annealing.dense_degree, annealing.swing, annealing.min_swing, annealing.max_force,
         annealing.price_rate, annealing.max_price, annealing.tightening, annealing.min_sweeps,
         annealing.max_sweeps);
  unpack(fourth, balancing.effort, balancing.min_work, balancing.growth, balancing.local_rounds,
         balancing.patience, balancing.swap_candidates);
}

}  // namespace

void bind_multiweight(nb::module_& module) {
  module.def("multiweight_partition", [](const HeldView& held, int kinds, Input<Weight> weights,
                                         Input<Weight> minimums, Input<Weight> capacities,
                                         Input<Part> pinned, Input<Part> start, Input<Part> mate,
                                         bool connected, nb::handle tuning, std::uint64_t seed,
                                         int threads, const Control& control) {
    multilevel::Parameters single{};
    multiweight::Parameters several{};
    unpack_multiweight(tuning, single, several);
    const multiweight::Limits limits{kinds, view(minimums), view(capacities)};
    const multiweight::Request request{held.graph, view(weights), limits, view(pinned), view(start),
                                       view(mate), connected,     seed,   threads};
    auto outcome =
        without_gil([&] { return multiweight::partition(request, single, several, control); });
    return std::tuple(to_numpy(std::move(outcome.parts)), outcome.is_balanced, outcome.work);
  });
}

}  // namespace evencut::bindings
