#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/vector.h>

#include "bindings/arrays.hpp"
#include "column_bound.hpp"
#include "part_search.hpp"

namespace evencut::bindings {
namespace {

void bind_part_search(nb::module_& module) {
  nb::class_<PartSearch>(module, "PartSearch")
      .def(
          "__init__",
          [](PartSearch* self, const Graph& graph, const Graph& links, Input<Weight> least,
             Input<Weight> most, std::vector<PartDecision> pins, bool connected,
             std::int32_t components, Weight target, std::vector<PartDecision> decisions) {
            PartRules rules{copy(least), copy(most), std::move(pins), connected, components};
            without_gil([&] {
              new (self) PartSearch(graph, links, std::move(rules), target, std::move(decisions));
            });
          },
          nb::keep_alive<1, 2>(), nb::keep_alive<1, 3>())
      .def_prop_ro("finished", &PartSearch::finished)
      .def_prop_ro("open_share", &PartSearch::open_share)
      .def_prop_ro("work", &PartSearch::work)
      .def_prop_ro("nodes", &PartSearch::nodes)
      .def("split", &PartSearch::split)
      .def("open_branches", &PartSearch::open_branches)
      .def(
          "run",
          [](PartSearch& self, Work budget, const Control& control) -> std::optional<Output<Part>> {
            auto found = without_gil([&] { return self.run(budget, control); });
            if (!found) return std::nullopt;
            return to_numpy(std::move(*found));
          });
}

void bind_columns(nb::module_& module) {
  nb::class_<CheapestPart>(module, "CheapestPart")
      .def(
          "__init__",
          [](CheapestPart* self, const Graph& graph, Input<Vertex> order, Weight capacity) {
            without_gil([&] { new (self) CheapestPart(graph, view(order), capacity); });
          },
          nb::keep_alive<1, 2>())
      .def_prop_ro("work", &CheapestPart::work)
      .def_prop_ro("bytes", &CheapestPart::bytes)
      .attr("MOST_TOTAL") = CheapestPart::kMostTotal;

  nb::class_<ColumnBound>(module, "ColumnBound")
      .def("__init__",
           [](ColumnBound* self, const Graph& graph, Input<Weight> least, Input<Weight> most,
              Input<std::int32_t> counts, Input<std::int32_t> pins) {
             if (least.size() != counts.size() || most.size() != counts.size())
               throw std::invalid_argument("each kind needs two limits and a count");
             std::vector<PartKind> kinds;
             for (std::size_t k = 0; k < counts.size(); ++k)
               kinds.push_back({least(k), most(k), counts(k)});
             new (self) ColumnBound(graph, std::move(kinds), copy(pins));
           })
      .def_prop_ro("bound", &ColumnBound::bound)
      .def("improve", &ColumnBound::improve, nb::call_guard<nb::gil_scoped_release>())
      .def("cut_shares", [](const ColumnBound& self) { return to_numpy(self.cut_shares()); })
      .def("decided", [](const ColumnBound& self, Arc arc, bool together) {
        return self.decided(arc, together ? kTogether : kApart);
      });
}

}  // namespace

void bind_parts(nb::module_& module) {
  bind_part_search(module);
  bind_columns(module);
}

}  // namespace evencut::bindings
