#include <nanobind/stl/pair.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include "bindings/arrays.hpp"
#include "cliquewidth/induced.hpp"
#include "cliquewidth/label_tables.hpp"
#include "cliquewidth/transport.hpp"

namespace evencut::bindings {
namespace {

using namespace structured;
using Parts = std::vector<std::int32_t>;

void bind_induced(nb::module_& module) {
  nb::enum_<GraphClass>(module, "GraphClass")
      .value("EDGELESS", GraphClass::kEdgeless)
      .value("CLUSTER", GraphClass::kCluster)
      .value("COGRAPH", GraphClass::kCograph)
      .value("FOREST", GraphClass::kForest);

  module.def("grow_induced", [](const Graph& graph, GraphClass kind, Input<Vertex> order,
                                Vertex most_refused, const Control& control) {
    Growth growth = without_gil(
        [&] { return grow_induced(graph, kind, view(order), most_refused, false, control); });
    return std::pair(to_numpy(std::move(growth.refused)), growth.work);
  });

  module.def("cotree_merges", [](const Graph& graph, Input<Vertex> order, const Control& control) {
    Growth growth = without_gil(
        [&] { return grow_induced(graph, GraphClass::kCograph, view(order), 0, true, control); });
    return std::pair(growth.refused.empty(), to_numpy(std::move(growth.merges)));
  });
}

void bind_plan(nb::module_& module) {
  nb::enum_<Likeness>(module, "Likeness")
      .value("NEIGHBOURS", Likeness::kNeighbours)
      .value("EDGE_WEIGHTS", Likeness::kEdgeWeights)
      .value("VERTEX_WEIGHT", Likeness::kVertexWeight);
  nb::enum_<Ending>(module, "Ending")
      .value("DONE", Ending::kDone)
      .value("OUT_OF_WORK", Ending::kOutOfWork)
      .value("OUT_OF_MEMORY", Ending::kOutOfMemory)
      .value("STOPPED", Ending::kStopped);

  nb::class_<LabelPlan>(module, "LabelPlan")
      .def(
          "__init__",
          [](LabelPlan* self, const Graph& graph, Input<Vertex> tree, Likeness likeness,
             std::int32_t most_labels, const Control& control) {
            without_gil(
                [&] { new (self) LabelPlan(graph, view(tree), likeness, most_labels, control); });
          },
          nb::keep_alive<1, 2>())
      .def_ro("complete", &LabelPlan::complete)
      .def_ro("work", &LabelPlan::work)
      .def("node",
           [](const LabelPlan& self, std::size_t index) {
             const PlanNode& node = self.nodes.at(index);
             std::vector<std::int32_t> becomes;
             std::vector<std::pair<std::int32_t, std::int32_t>> joins;
             Vertex finished = node.size;
             for (const Label& label : node.labels)
               becomes.push_back(label.becomes), finished -= label.size;
             if (finished) becomes.push_back(kFinished);
             for (const Join& join : node.joins) joins.emplace_back(join.left, join.right);
             return std::tuple(node.left, node.right, becomes, joins);
           })
      .def("cost",
           [](const LabelPlan& self, std::int32_t parts, std::int32_t spare_parts) {
             const TableCost cost =
                 without_gil([&] { return table_cost(self, parts, spare_parts); });
             return std::pair(cost.work, cost.bytes);
           })
      .def("extend", [](const LabelPlan& self, std::int32_t parts, Weight capacity,
                        Input<Vertex> deleted, const Parts& placed, Weight cutoff, Work work,
                        std::int64_t bytes, bool wants_partition, const Control& control) {
        Extension found = without_gil([&] {
          return extend(self, {parts, capacity, view(deleted), placed},
                        {cutoff, work, bytes, wants_partition}, control);
        });
        return std::tuple(found.ending, found.value, to_numpy(std::move(found.part_of)),
                          found.work);
      });
}

void bind_transport(nb::module_& module) {
  nb::class_<Transport>(module, "Transport")
      .def(
          "__init__",
          [](Transport* self, const Graph& graph, Input<Vertex> chosen, std::int32_t parts,
             Weight capacity) {
            without_gil([&] { new (self) Transport(graph, view(chosen), parts, capacity); });
          },
          nb::keep_alive<1, 2>())
      .def_prop_ro("group_count", &Transport::group_count)
      .def("next_cuts",
           [](const Transport& self, Parts placed, std::int32_t choices, Weight cutoff,
              const Control& control) {
             const nb::gil_scoped_release release;
             std::pair<std::vector<Weight>, Work> cuts;
             for (placed.push_back(0); placed.back() < choices; ++placed.back()) {
               const Shipment shipment = self.ship(placed, cutoff, false, control);
               cuts.first.push_back(shipment.cut);
               cuts.second += shipment.work;
             }
             return cuts;
           })
      .def("partition",
           [](const Transport& self, const Parts& placed, Weight cutoff, const Control& control) {
             return to_numpy(
                 without_gil([&] { return self.ship(placed, cutoff, true, control).part_of; }));
           });
}

}  // namespace

void bind_structured(nb::module_& module) {
  bind_induced(module);
  bind_plan(module);
  bind_transport(module);
}

}  // namespace evencut::bindings
