#include "bindings/arrays.hpp"
#include "core/control.hpp"
#include "core/union_find.hpp"

namespace evencut::bindings {
namespace {

using Sets = UnionFind<std::vector<Vertex>>;

Vertex checked(const Sets& sets, Vertex v) {
  if (static_cast<std::size_t>(v) >= sets.size()) throw std::out_of_range("no such element");
  return v;
}

}  // namespace

void bind_graph(nb::module_& module) {
  module.attr("MAX_TOTAL_WEIGHT") = kMaxTotalWeight;

  nb::class_<Control>(module, "Control")
      .def(nb::init<>())
      .def("stop", &Control::stop)
      .def("lower_cutoff", &Control::lower_cutoff)
      .def_prop_ro("stopped", &Control::stopped)
      .def_prop_ro("cutoff", &Control::cutoff);

  nb::class_<Sets>(module, "UnionFind")
      .def("__init__",
           [](Sets* self, std::size_t count) { new (self) Sets(std::vector<Vertex>(count)); })
      .def("root", [](Sets& self, Vertex v) { return self.root(checked(self, v)); })
      .def("link", [](Sets& self, Vertex absorbed, Vertex kept) {
        self.link(checked(self, absorbed), checked(self, kept));
      });

  nb::class_<Graph>(module, "Graph")
      .def("__init__",
           [](Graph* self, Input<Arc> first, Input<Vertex> head, Input<Weight> arc_weight,
              Input<Weight> vertex_weight) {
             without_gil([&] {
               new (self) Graph(copy(first), copy(head), copy(arc_weight), copy(vertex_weight));
             });
           })
      .def_prop_ro("vertex_count", &Graph::vertex_count)
      .def_prop_ro("arc_count", &Graph::arc_count)
      .def("first_arcs", [](const Graph& self) { return to_numpy(self.first); })
      .def("heads", [](const Graph& self) { return to_numpy(self.head); })
      .def("arc_weights", [](const Graph& self) { return to_numpy(self.arc_weight); })
      .def("vertex_weights", [](const Graph& self) { return to_numpy(self.vertex_weight); })
      .def("cut_weight",
           [](const Graph& self, Input<Side> sides) {
             return without_gil([&] { return cut_weight(self, checked_sides(self, sides)); });
           })
      .def("groups_joined_by",
           [](const Graph& self, Input<Arc> arcs) {
             return to_numpy(without_gil([&] { return groups_joined_by(self, view(arcs)); }));
           })
      .def("contract",
           [](const Graph& self, Input<Vertex> group) {
             return without_gil([&] { return contract(self, view(group)); });
           })
      .def("breadth_first_order", [](const Graph& self, Input<Vertex> sources) {
        return to_numpy(without_gil([&] { return breadth_first_order(self, view(sources)); }));
      });
}

}  // namespace evencut::bindings
