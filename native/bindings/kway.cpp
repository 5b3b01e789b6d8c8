#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/vector.h>

#include "bindings/arrays.hpp"
#include "bounds/set_partitioning.hpp"
#include "branch/kway_search.hpp"

namespace evencut::bindings {
namespace {

void bind_kway_search(nb::module_& module) {
  nb::class_<KwaySearch>(module, "KwaySearch")
      .def(
          "__init__",
          [](KwaySearch* self, const Graph& graph, const Graph& links, Input<Weight> least,
             Input<Weight> most, std::vector<PartDecision> pins, bool connected,
             std::int32_t components, Weight target, std::vector<PartDecision> decisions) {
            PartRules rules{copy(least), copy(most), std::move(pins), connected, components};
            without_gil([&] {
              new (self) KwaySearch(graph, links, std::move(rules), target, std::move(decisions));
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

void bind_columns(nb::module_& module) {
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
  bind_columns(module);
}

}  // namespace evencut::bindings
