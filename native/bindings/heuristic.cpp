#include "bindings/arrays.hpp"
#include "bindings/unpack.hpp"
#include "multilevel/annealing.hpp"
#include "multilevel/clustering.hpp"
#include "multilevel/growing.hpp"
#include "multilevel/path_balancer.hpp"

namespace evencut::bindings {
namespace {

void bind_partition(nb::module_& module) {
  const nb::call_guard<nb::gil_scoped_release> released;
  nb::class_<Partition>(module, "Partition")
      .def(
          "__init__",
          [](Partition* self, const Graph& graph, const Limits& limits, Input<Part> parts) {
            without_gil([&] { new (self) Partition(graph, limits, copy(parts)); });
          },
          nb::keep_alive<1, 2>(), nb::keep_alive<1, 3>())
      .def_prop_ro("cut", &Partition::cut)
      .def_prop_ro("excess", &Partition::excess)
      .def_prop_ro("boundary_size", [](const Partition& self) { return self.boundary().size(); })
      .def_ro("work", &Partition::work)
      .def("parts", [](const Partition& self) { return to_numpy(self.parts()); })
      .def("boundary", [](const Partition& self) { return to_numpy(self.boundary()); })
      .def("can_leave_alone",
           [](Partition& self, Vertex v) {
             if (v < 0 || v >= self.graph().vertex_count())
               throw std::invalid_argument("no such vertex");
             return self.convoy(v, self.graph().arc_count()).size() == 1;
           })
      .def(
          "strays",
          [](const Partition& self) {
            return count_strays(self.graph(), self.parts(), self.limits().part_count());
          },
          released)
      .def("anneal",
           [](Partition& self, nb::handle given, std::uint64_t seed, const Control& control) {
             Cooling how;
             unpack(given, how.budget, how.hot, how.cold, how.loose, how.tight, how.keep_best,
                    how.min_sweeps, how.max_sweeps_per_vertex, how.shift_rate, how.convoy_work);
             const nb::gil_scoped_release release;
             anneal(self, how, seed, control);
           })
      .def("balance_along_paths", &balance_along_paths, released)
      .def("improve_along_cycles", &improve_along_cycles, released);
}

void bind_growing(nb::module_& module) {
  module.def("grow", [](const Graph& graph, const Limits& limits, Input<Weight> targets,
                        Input<Part> start, std::uint64_t seed, const Control& control) {
    limits.check(graph, view(start), kNoPart);
    if (targets.size() != limits.capacities.size())
      throw std::invalid_argument("each part needs a target");
    std::vector<Part> parts = copy(start);
    without_gil([&] {
      if (limits.connected) keep_main_pieces(graph, limits, parts, seed, control);
      grow(graph, limits, view(targets), parts, seed);
    });
    return to_numpy(std::move(parts));
  });
}

}  // namespace

void bind_heuristic(nb::module_& module) {
  nb::class_<Limits>(module, "Limits")
      .def("__init__", [](Limits* self, Input<Weight> minimums, Input<Weight> capacities,
                          Input<Part> pinned, bool connected) {
        new (self) Limits{copy(minimums), copy(capacities), copy(pinned), connected};
      });
  bind_partition(module);
  bind_growing(module);

  module.def("cluster", [](const Graph& graph, Input<std::int64_t> keys, Weight most_weight,
                           bool connected, std::uint64_t seed, const Control& control) {
    return to_numpy(without_gil(
        [&] { return cluster(graph, view(keys), most_weight, connected, seed, control); }));
  });

  module.def("subgraph", [](const Graph& graph, Input<Vertex> members) {
    return without_gil([&] { return subgraph(graph, view(members)); });
  });
}

}  // namespace evencut::bindings
