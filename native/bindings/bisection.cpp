#include <nanobind/stl/array.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/vector.h>

#include <cmath>

#include "bindings/arrays.hpp"
#include "branch/bisection_search.hpp"
#include "branch/chains.hpp"
#include "branch/contraction_sets.hpp"
#include "flow/split_graph.hpp"
#include "multilevel/local_search.hpp"
#include "multilevel/separator_search.hpp"

namespace evencut::bindings {
namespace {

void bind_packing_bound(nb::module_& module) {
  nb::class_<PackingBound>(module, "PackingBound")
      .def(nb::init<const Graph&, Capacities>(), nb::keep_alive<1, 2>(),
           nb::call_guard<nb::gil_scoped_release>())
      .def_prop_ro("work", [](const PackingBound& self) { return self.network().work(); })
      .def("fix",
           [](PackingBound& self, Vertex v, Side side) {
             self.network().check_can_fix(v, side);
             self.fix(v, side);
           })
      .def("refutes",
           [](PackingBound& self, Weight cutoff, const Control& control) {
             return without_gil([&] { return self.tighten(cutoff, control); }) ==
                    PackingBound::Verdict::kRefuted;
           })
      .def("forced_sides",
           [](const PackingBound& self, Weight cutoff) {
             std::vector<Side> sides = self.network().sides();
             const Weight slack = self.slack(cutoff);
             for (Vertex v = 0; v < std::ssize(sides); ++v)
               if (sides[v] == kFree) sides[v] = self.forced_side(v, slack);
             return to_numpy(std::move(sides));
           })
      .def("minimum_cut_at", [](PackingBound& self, double price, const Control& control) {
        if (std::isnan(price)) throw std::invalid_argument("the price is not a number");
        return to_numpy(without_gil([&] { return self.minimum_cut_at(price, control); }));
      });
}

void bind_search(nb::module_& module) {
  nb::class_<BisectionSearch>(module, "BisectionSearch")
      .def(nb::init<const Graph&, Capacities, Weight, std::vector<Decision>, std::int32_t>(),
           nb::keep_alive<1, 2>(), nb::call_guard<nb::gil_scoped_release>())
      .def_prop_ro("finished", &BisectionSearch::finished)
      .def_prop_ro("open_fraction", &BisectionSearch::open_fraction)
      .def_prop_ro("work", &BisectionSearch::work)
      .def_prop_ro("nodes", &BisectionSearch::nodes)
      .def("start_trace",
           [](BisectionSearch& self, Input<Vertex> label) {
             without_gil([&] { self.start_trace(copy(label)); });
           })
      .def("take_trace",
           [](BisectionSearch& self) {
             const std::vector<std::uint8_t> steps = self.take_trace();
             return nb::bytes(steps.data(), steps.size());
           })
      .def("split", &BisectionSearch::split)
      .def("open_branches", &BisectionSearch::open_branches)
      .def("run",
           [](BisectionSearch& self, Work budget,
              const Control& control) -> std::optional<Output<Side>> {
             auto found = without_gil([&] { return self.run(budget, control); });
             if (!found) return std::nullopt;
             return to_numpy(std::move(*found));
           });
}

}  // namespace

void bind_bisection(nb::module_& module) {
  bind_packing_bound(module);
  bind_search(module);

  module.def("move_vertices", [](const Graph& graph, Capacities capacities, Input<Side> start,
                                 std::uint64_t seed, const Control& control) {
    checked_sides(graph, start);
    std::vector<Side> sides = copy(start);
    const Work work =
        without_gil([&] { return move_vertices(graph, capacities, sides, seed, control); });
    return std::pair(to_numpy(std::move(sides)), work);
  });

  module.def("move_separator", [](const Graph& graph, Weight max_difference, Input<Side> start,
                                  std::uint64_t seed, const Control& control) {
    checked_sides(graph, start, 3);
    std::vector<Side> parts = copy(start);
    const Work work =
        without_gil([&] { return move_separator(graph, max_difference, parts, seed, control); });
    return std::pair(to_numpy(std::move(parts)), work);
  });

  module.def("chain_arcs", [](const Graph& graph, Weight limit) {
    return to_numpy(without_gil([&] { return chain_arcs(graph, limit); }));
  });

  module.def("split_vertices", [](const Graph& graph, Input<bool> kept, Weight target) {
    return without_gil([&] { return split_vertices(graph, view(kept), target); });
  });

  module.def("has_bridge", [](Input<Vertex> tails, Input<Vertex> heads) {
    return has_bridge(view(tails), view(heads));
  });

  nb::class_<SetTuning>(module, "SetTuning")
      .def(nb::init<std::size_t, std::size_t, std::int32_t, double, double, int, std::size_t, int,
                    std::size_t>(),
           nb::arg("path_yield"), nb::arg("loop_yield"), nb::arg("ear_depth"),
           nb::arg("ear_fraction"), nb::arg("min_loop_fill"), nb::arg("divisions"),
           nb::arg("max_regions_per_path"), nb::arg("passes"), nb::arg("max_sets_compared"));
  module.def("spread_paths",
             [](const Graph& graph, Input<std::int32_t> quota, bool by_vertex,
                std::int32_t set_count, std::int32_t paths_per_set, std::int32_t path_degree,
                const SetTuning& tuning, std::uint64_t seed, const Control& control) {
               auto sets = without_gil([&] {
                 return spread_paths(graph, view(quota), by_vertex, set_count, paths_per_set,
                                     path_degree, tuning, seed, control);
               });
               nb::list arrays;
               for (std::vector<Arc>& arcs : sets) arrays.append(to_numpy(std::move(arcs)));
               return arrays;
             });
}

}  // namespace evencut::bindings
