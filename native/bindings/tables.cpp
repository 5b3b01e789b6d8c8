#include <nanobind/stl/optional.h>

#include "bindings/arrays.hpp"
#include "treewidth/elimination.hpp"
#include "treewidth/table_solver.hpp"

namespace evencut::bindings {

void bind_tables(nb::module_& module) {
  module.attr("MAX_TABLE_WIDTH") = kMaxScope - 1;

  module.def("least_degree_order", [](const Graph& graph, std::int32_t max_degree,
                                      const Control& control) {
    return to_numpy(without_gil([&] { return least_degree_order(graph, max_degree, control); }));
  });

  module.def("bags_of", [](const Graph& graph, Input<Vertex> order, std::int32_t max_width) {
    Bags bags = without_gil([&] { return bags_of(graph, view(order), max_width); });
    return nb::make_tuple(to_numpy(std::move(bags.first)), to_numpy(std::move(bags.later)));
  });

  nb::class_<TableSolver>(module, "TableSolver")
      .def("__init__",
           [](TableSolver* self, const Graph& graph, Input<Vertex> order, std::int32_t parts,
              bool separator, std::int32_t components, Weight capacity, Weight target,
              std::size_t memory_limit) {
             const TableRules rules{parts, separator, components, capacity, target};
             without_gil([&] { new (self) TableSolver(graph, view(order), rules, memory_limit); });
           })
      .def_prop_ro("finished", &TableSolver::finished)
      .def_prop_ro("out_of_memory", &TableSolver::out_of_memory)
      .def_prop_ro("eliminated", &TableSolver::eliminated)
      .def_prop_ro("work", &TableSolver::work)
      .def("run", &TableSolver::run, nb::call_guard<nb::gil_scoped_release>())
      .def("outcomes",
           [](const TableSolver& self) {
             std::vector<Weight> flat;
             for (const Run& run : self.outcomes())
               flat.insert(flat.end(), {run.cost, run.low, run.high});
             return to_numpy(std::move(flat));
           })
      .def("trace",
           [](const TableSolver& self, std::size_t outcome, Weight load,
              const Control& control) -> std::optional<Output<Part>> {
             auto parts = without_gil([&] { return self.trace(outcome, load, control); });
             if (!parts) return std::nullopt;
             return to_numpy(std::move(*parts));
           });
}

}  // namespace evencut::bindings
