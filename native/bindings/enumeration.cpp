#include <nanobind/stl/pair.h>

#include "bindings/arrays.hpp"
#include "enumeration/exact_cover.hpp"
#include "enumeration/sweep_order.hpp"

namespace evencut::bindings {
namespace {

using NoGil = nb::call_guard<nb::gil_scoped_release>;

void bind_lists(nb::module_& module) {
  nb::class_<PartList>(module, "PartList")
      .def_ro("complete_below", &PartList::complete_below)
      .def_ro("work", &PartList::work)
      .def("__len__", [](const PartList& self) { return self.parts.size(); })
      .def("costs",
           [](const PartList& self) {
             std::vector<std::int32_t> costs;
             for (const PricedPart& part : self.parts) costs.push_back(part.cost);
             return to_numpy(std::move(costs));
           })
      .def("members", [](const PartList& self, Vertex count) {
        std::vector<std::int8_t> members;
        for (const PricedPart& part : self.parts) {
          for (Vertex v = 0; v < std::min(count, VertexSet::kMaxVertices); ++v) {
            members.push_back(part.members.has(v));
          }
        }
        return to_numpy(std::move(members));
      });

  auto enumerator = nb::class_<PartEnumerator>(module, "PartEnumerator");
  enumerator
      .def(
          "__init__",
          [](PartEnumerator* self, const Graph& graph, Weight least, Weight most, bool connected,
             std::int32_t buckets) {
            new (self) PartEnumerator(graph, {least, most, connected}, buckets);
          },
          NoGil())
      .def("set_prizes",
           [](PartEnumerator& self, const Input<std::int32_t>& prizes) {
             return without_gil([&] { return self.set_prizes(view(prizes)); });
           })
      .def("cheapest", &PartEnumerator::cheapest, NoGil())
      .def("cheapest_by_first_vertex", &PartEnumerator::cheapest_by_first_vertex, NoGil());
  enumerator.attr("MAX_VERTICES") = VertexSet::kMaxVertices;
  enumerator.attr("MAX_TOTAL") = PartEnumerator::kMaxTotal;
  enumerator.attr("MAX_PRIZE") = PartEnumerator::kMaxPrize;
  enumerator.attr("MAX_COST") = PartEnumerator::kMaxCost;
}

}  // namespace

void bind_enumeration(nb::module_& module) {
  bind_lists(module);
  module.def("sweep_order", [](const Graph& graph, std::int32_t beam_width) {
    if (graph.vertex_count() > VertexSet::kMaxVertices || beam_width < 1) {
      throw std::invalid_argument("the graph is too large, or the beam is empty");
    }
    SweepOrder sweep = without_gil([&] { return sweep_order(graph, beam_width); });
    return std::pair(to_numpy(std::move(sweep.order)), sweep.rows);
  });

  nb::class_<ExactCover>(module, "ExactCover")
      .def(
          "__init__",
          [](ExactCover* self, const PartEnumerator& pricing, const Graph& exact, PartList& list,
             std::int32_t parts, std::int32_t floor, std::int64_t allowance) {
            new (self) ExactCover(pricing, exact, std::move(list.parts), parts, floor, allowance);
          },
          nb::keep_alive<1, 2>(), nb::keep_alive<1, 3>(), NoGil())
      .def_prop_ro("branch_count", &ExactCover::branch_count)
      .def("search", [](const ExactCover& self, std::size_t first, std::size_t end,
                        std::size_t stride, const Control& control) {
        CoverOutcome found = without_gil([&] { return self.search(first, end, stride, control); });
        return std::pair(to_numpy(std::move(found.assignment)), found.work);
      });
}

}  // namespace evencut::bindings
