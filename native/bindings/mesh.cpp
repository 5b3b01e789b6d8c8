#include "bindings/arrays.hpp"
#include "mesh/overlaps.hpp"

namespace evencut::bindings {
namespace {

nb::object rows_or_none(std::optional<mesh::Adjacency> graph) {
  if (!graph) return nb::none();
  return nb::make_tuple(to_numpy(std::move(graph->first)), to_numpy(std::move(graph->heads)));
}

}  // namespace

void bind_mesh(nb::module_& module) {
  module.def(
      "dual_graph", [](const Input<std::int64_t>& first, const Input<Vertex>& nodes,
                       Vertex node_count, Vertex common, bool all_but_one, std::int64_t max_edges) {
        const mesh::Sets cells{view(first), view(nodes), node_count};
        return rows_or_none(
            without_gil([&] { return mesh::dual_graph(cells, {common, all_but_one}, max_edges); }));
      });
  module.def("nodal_graph", [](const Input<std::int64_t>& first, const Input<Vertex>& nodes,
                               Vertex node_count, std::int64_t max_edges) {
    const mesh::Sets cells{view(first), view(nodes), node_count};
    return rows_or_none(without_gil([&] { return mesh::nodal_graph(cells, max_edges); }));
  });
}

}  // namespace evencut::bindings
