#include "bindings/unpack.hpp"
#include "bindings/view.hpp"
#include "volume/volume_annealing.hpp"

namespace evencut::bindings {

void bind_volume(nb::module_& module) {
  using volume::Hypergraph;
  nb::class_<Hypergraph>(module, "Hypergraph")
      .def("__init__",
           [](Hypergraph* self, const HeldView& held, Input<Weight> sizes) {
             new (self) Hypergraph(
                 without_gil([&] { return volume::neighbourhoods(held.graph, view(sizes)); }));
           })
      .def_prop_ro("pin_count", [](const Hypergraph& self) { return self.pins.items.size(); })
      .def("contract", [](const Hypergraph& self, Input<Vertex> group) {
        return without_gil([&] { return volume::contract(self, view(group)); });
      });

  module.def("other_parts", [](const HeldView& held, Input<Part> parts, Part count) {
    return to_numpy(
        without_gil([&] { return volume::other_parts(held.graph, view(parts), count); }));
  });

  module.def("anneal_volume", [](const Hypergraph& hypergraph, const HeldView& held,
                                 Input<Weight> weights, Input<Weight> minimums,
                                 Input<Weight> capacities, Part part_count, Input<Part> pinned,
                                 Input<Part> start, Input<double> prices, nb::tuple connected,
                                 nb::handle given, std::uint64_t seed, const Control& control) {
    volume::Schedule how;
    unpack(given, how.budget, how.hot, how.cold, how.loose, how.tight, how.leaps, how.price_rate,
           how.min_sweeps, how.max_sweeps, how.balancing_sweeps, how.greedy_sweeps,
           how.convoy_work);
    Partition* const shape = connected.size() ? nb::cast<Partition*>(connected[0]) : nullptr;
    const volume::Request request{hypergraph,       held.graph, view(weights), view(minimums),
                                  view(capacities), part_count, view(pinned),  view(start),
                                  view(prices),     shape};
    auto found = without_gil([&] { return volume::anneal(request, how, seed, control); });
    return std::tuple(to_numpy(std::move(found.parts)), to_numpy(std::move(found.prices)),
                      found.volume, found.is_balanced, found.work);
  });
}

}  // namespace evencut::bindings
