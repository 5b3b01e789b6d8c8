#include <nanobind/stl/optional.h>

#include <algorithm>

#include "bindings/view.hpp"
#include "core/control.hpp"
#include "core/union_find.hpp"
#include "io/rows.hpp"

namespace evencut::bindings {
namespace {

using Sets = UnionFind<std::vector<Vertex>>;

Vertex checked(const Sets& sets, Vertex v) {
  if (static_cast<std::size_t>(v) >= sets.size()) throw std::out_of_range("no such element");
  return v;
}

template <class T>
using Writable = nb::ndarray<T, nb::ndim<1>, nb::c_contig, nb::device::cpu>;

template <class T>
std::span<T> writable(const Writable<T>& array) {
  return {array.data(), array.size()};
}

void require(bool holds) {
  if (!holds) throw std::invalid_argument("the arrays do not fit each other");
}

bool are_rows(std::span<const Arc> first, std::size_t arcs) {
  return !first.empty() && first[0] == 0 && static_cast<std::size_t>(first.back()) == arcs &&
         std::ranges::is_sorted(first);
}

// Arrays of 32 and of 64 bits are both read in place.
template <class Number>
void bind_for_width(nb::module_& module, nb::class_<HeldView>& views) {
  views.def("cut", [](const HeldView& self, Input<Number> parts) {
    require(std::ssize(view(parts)) == self.graph.vertex_count());
    return without_gil([&] { return cut_between_parts(self.graph, view(parts)); });
  });
  views.def("loads", [](const HeldView& self, Input<Number> parts, Part count) {
    require(std::ssize(view(parts)) == self.graph.vertex_count());
    return to_numpy(without_gil([&] { return loads_of_parts(self.graph, view(parts), count); }));
  });
  module.def("sort_simple_rows",
             [](Input<Arc> first, Input<Number> listed, Number base, Input<Weight> weights,
                Writable<Vertex> heads, Writable<Arc> origins) {
               require(are_rows(view(first), listed.size()) && heads.size() == listed.size() &&
                       origins.size() == weights.size() &&
                       (!weights.size() || weights.size() == heads.size()));
               return without_gil([&] {
                 return sort_simple_rows(view(first), view(listed), base, view(weights),
                                         writable(heads), writable(origins));
               });
             });
}

void bind_views(nb::module_& module) {
  nb::class_<HeldView> views(module, "GraphView");
  views
      .def("__init__",
           [](HeldView* self, Input<Arc> first, Input<Vertex> head, Input<Weight> arc_weight,
              Input<Weight> vertex_weight) {
             require(are_rows(view(first), head.size()) &&
                     (!arc_weight.size() || arc_weight.size() == head.size()) &&
                     (!vertex_weight.size() || vertex_weight.size() == first.size() - 1));
             new (self) HeldView{{view(first), view(head), view(arc_weight), view(vertex_weight)},
                                 std::tuple(first, head, arc_weight, vertex_weight)};
           })
      .def(
          "__init__",
          [](HeldView* self, const Graph& graph) {
            new (self)
                HeldView{{graph.first, graph.head, graph.arc_weight, graph.vertex_weight}, {}};
          },
          nb::keep_alive<1, 2>())
      .def("degree_variation",
           [](const HeldView& self, double max_ratio) {
             return without_gil([&] { return degree_variation(self.graph, max_ratio); });
           })
      .def("held_components", [](const HeldView& self, Weight max_weight) {
        auto found = without_gil([&] { return held_components(self.graph, max_weight); });
        return found ? std::optional(to_numpy(std::move(*found))) : std::nullopt;
      });
  bind_for_width<std::int64_t>(module, views);
  bind_for_width<std::int32_t>(module, views);

  module.def("scan_metis_rows", [](nb::bytes data, std::size_t offset, Writable<Arc> first,
                                   Writable<Vertex> listed, Writable<Weight> arc_weights,
                                   Writable<Weight> leading) {
    require(first.size() && (!arc_weights.size() || arc_weights.size() == listed.size()));
    const auto text = std::string_view(data.c_str(), data.size()).substr(offset);
    return without_gil([&] {
      return scan_metis_rows(
          text, {writable(first), writable(listed), writable(arc_weights), writable(leading)});
    });
  });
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
  bind_views(module);
}

}  // namespace evencut::bindings
