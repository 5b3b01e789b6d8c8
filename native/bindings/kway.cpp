#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/vector.h>

#include "bindings/arrays.hpp"
#include "bounds/set_partitioning.hpp"
#include "kway/kway_search.hpp"
#include "kway/uncontracted_relaxation.hpp"
#include "treewidth/least_fill.hpp"

namespace evencut::bindings {
namespace {

KwayParameters kway_parameters(nb::handle source) {
  KwayParameters parameters;
  const auto read = [&]<class Number>(const char* name, Number& field) {
    field = nb::cast<Number>(source.attr(name));
  };
  read("edge_penalty", parameters.edge_penalty);
  read("vertex_penalty", parameters.vertex_penalty);
  read("exclusion_penalty", parameters.exclusion_penalty);
  read("pressure_penalty", parameters.pressure_penalty);
  read("load_penalty", parameters.load_penalty);
  read("over_relaxation", parameters.over_relaxation);
  read("iterations_per_check", parameters.iterations_per_check);
  read("min_iterations", parameters.min_iterations);
  read("max_iterations", parameters.max_iterations);
  read("gap_per_slack", parameters.gap_per_slack);
  read("min_gap", parameters.min_gap);
  read("max_width", parameters.max_width);
  read("max_fill", parameters.max_fill);
  read("min_shrinkage", parameters.min_shrinkage);
  read("min_round_shrinkage", parameters.min_round_shrinkage);
  read("candidates", parameters.candidates);
  read("probe_phases", parameters.probe_phases);
  read("probe_price", parameters.probe_price);
  read("probe_floor", parameters.probe_floor);
  read("onward_fraction", parameters.onward_fraction);
  read("min_doubt", parameters.min_doubt);
  read("stray_doubt", parameters.stray_doubt);
  read("max_warm_start_bytes", parameters.max_warm_start_bytes);
  return parameters;
}

void bind_kway_search(nb::module_& module) {
  nb::class_<KwaySearch>(module, "KwaySearch")
      .def(
          "__init__",
          [](KwaySearch* self, const Graph& graph, const Graph& links, Input<Weight> least,
             Input<Weight> most, std::vector<PartDecision> pins, bool connected,
             std::int32_t components, Weight target, std::vector<PartDecision> decisions,
             nb::handle parameters) {
            const KwayParameters tuning = kway_parameters(parameters);
            KwayRules rules{copy(least), copy(most), std::move(pins), connected, components};
            without_gil([&] {
              new (self)
                  KwaySearch(graph, links, std::move(rules), target, std::move(decisions), tuning);
            });
          },
          nb::keep_alive<1, 2>(), nb::keep_alive<1, 3>())
      .def_prop_ro("finished", &KwaySearch::finished)
      .def_prop_ro("open_fraction", &KwaySearch::open_fraction)
      .def_prop_ro("work", &KwaySearch::work)
      .def_prop_ro("nodes", &KwaySearch::nodes)
      .def("split", &KwaySearch::split)
      .def("open_branches", &KwaySearch::open_branches)
      .def(
          "run",
          [](KwaySearch& self, Work budget, const Control& control) -> std::optional<Output<Part>> {
            auto found = without_gil([&] { return self.run(budget, control); });
            if (!found) return std::nullopt;
            return to_numpy(std::move(*found));
          });
}

void bind_relaxation(nb::module_& module) {
  using Self = UncontractedRelaxation;
  nb::class_<Self>(module, "KwayRelaxation")
      .def("__init__",
           [](Self* self, const Graph& graph, Input<Weight> least, Input<Weight> most,
              Weight cutoff, nb::handle parameters) {
             const KwayParameters tuning = kway_parameters(parameters);
             without_gil([&] { new (self) Self(graph, copy(least), copy(most), cutoff, tuning); });
           })
      .def("branching_vertex",
           [](UncontractedRelaxation& self, Input<std::uint8_t> allowed, Weight threshold,
              bool connected) {
             return without_gil(
                 [&] { return self.branching_vertex(view(allowed), threshold, connected); });
           })
      .def("solve",
           [](const Self& self, Input<std::uint8_t> allowed, Weight threshold,
              const Control& control) {
             return without_gil([&] { return self.solved(view(allowed), threshold, control); });
           })
      .def_prop_ro("work", &Self::work)
      .def("x", [](const Self& self) { return to_numpy(self.memberships()); })
      .def("prices", [](const Self& self) { return to_numpy(self.prices()); })
      .def("flows", [](const Self& self) { return to_numpy(self.flows()); });
}

void bind_columns(nb::module_& module) {
  module.def("least_fill_order",
             [](const Graph& graph, std::int32_t max_degree, double noise, std::uint64_t seed) {
               Random random(seed);
               return to_numpy(
                   without_gil([&] { return least_fill_order(graph, max_degree, noise, random); }));
             });
  nb::class_<Pricing>(module, "Pricing")
      .def(
          "__init__",
          [](Pricing* self, const Graph& graph, Input<Vertex> order, Weight capacity) {
            without_gil([&] { new (self) Pricing(graph, view(order), capacity); });
          },
          nb::keep_alive<1, 2>())
      .def_prop_ro("work", &Pricing::work)
      .def_prop_ro("bytes", &Pricing::bytes)
      .attr("MAX_TOTAL") = Pricing::kMaxTotal;

  nb::class_<SetPartitioningBound>(module, "SetPartitioningBound")
      .def("__init__",
           [](SetPartitioningBound* self, const Graph& graph, Input<Weight> least,
              Input<Weight> most, Input<std::int32_t> counts, Input<std::int32_t> pins) {
             if (least.size() != counts.size() || most.size() != counts.size())
               throw std::invalid_argument("each kind needs two limits and a count");
             std::vector<PartKind> kinds;
             for (std::size_t k = 0; k < counts.size(); ++k)
               kinds.push_back({least(k), most(k), counts(k)});
             new (self) SetPartitioningBound(graph, std::move(kinds), copy(pins));
           })
      .def_prop_ro("bound", &SetPartitioningBound::bound)
      .def("improve", &SetPartitioningBound::improve, nb::call_guard<nb::gil_scoped_release>())
      .def("cut_fractions",
           [](const SetPartitioningBound& self) { return to_numpy(self.cut_fractions()); })
      .def("decided", [](const SetPartitioningBound& self, Arc arc, bool together) {
        return self.decided(arc, together ? kTogether : kApart);
      });
}

}  // namespace

void bind_kway(nb::module_& module) {
  bind_kway_search(module);
  bind_relaxation(module);
  bind_columns(module);
}

}  // namespace evencut::bindings
