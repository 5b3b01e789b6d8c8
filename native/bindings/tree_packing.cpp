#include "bounds/tree_packing.hpp"

#include "bindings/arrays.hpp"

namespace evencut::bindings {
namespace {

nb::tuple flows(TreePacking& packing, const Graph& graph, Work budget, std::int64_t max_entries,
                const Control& control, int threads) {
  PackingFlows flows;
  {
    nb::gil_scoped_release unlocked;
    flows = packing.flows(graph, budget, max_entries, control, threads);
  }
  return nb::make_tuple(to_numpy(std::move(flows.roots)), to_numpy(std::move(flows.prices)),
                        to_numpy(std::move(flows.first)), to_numpy(std::move(flows.arcs)),
                        to_numpy(std::move(flows.amounts)), flows.weight_shift, flows.bound);
}

}  // namespace

void bind_tree_packing(nb::module_& module) {
  using Parameters = TreePackingParameters;
  nb::class_<Parameters>(module, "TreePackingParameters")
      .def(nb::init<>())
      .def_rw("step", &Parameters::step)
      .def_rw("temperature", &Parameters::temperature)
      .def_rw("shortfall", &Parameters::shortfall)
      .def_rw("tolerance", &Parameters::tolerance)
      .def_rw("selection", &Parameters::selection)
      .def_rw("roots_per_edge", &Parameters::roots_per_edge)
      .def_rw("roots_per_part", &Parameters::roots_per_part)
      .def_rw("wander", &Parameters::wander)
      .def_rw("mutation", &Parameters::mutation)
      .def_rw("newcomers", &Parameters::newcomers)
      .def_rw("fading", &Parameters::fading)
      .def_rw("haste", &Parameters::haste);

  nb::class_<TreePacking>(module, "TreePacking")
      .def(nb::init<const Graph&, Weight, const Parameters&, std::uint64_t>(),
           nb::call_guard<nb::gil_scoped_release>())
      .def("run", &TreePacking::run, nb::call_guard<nb::gil_scoped_release>())
      .def("flows", &flows)
      .def_prop_ro("is_empty", &TreePacking::is_empty)
      .def_prop_ro("bound", &TreePacking::bound)
      .def_prop_ro("fractional_bound", &TreePacking::fractional_bound)
      .def_prop_ro("estimate", &TreePacking::estimate)
      .def_prop_ro("age", &TreePacking::age)
      .def("lengths", [](const TreePacking& self) { return to_numpy(self.lengths()); });
}

}  // namespace evencut::bindings
