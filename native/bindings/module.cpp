#include "bindings/arrays.hpp"

namespace evencut::bindings {
void bind_enumeration(nb::module_& module);
void bind_volume(nb::module_& module);
void bind_mesh(nb::module_& module);
void bind_multiweight(nb::module_& module);
void bind_ordering(nb::module_& module);
void bind_subdomains(nb::module_& module);
}  // namespace evencut::bindings

NB_MODULE(_compiled, module) {
  // A process may exit while a daemon thread still holds native objects.
  nanobind::set_leak_warnings(false);
  evencut::bindings::bind_graph(module);
  evencut::bindings::bind_bisection(module);
  evencut::bindings::bind_kway(module);
  evencut::bindings::bind_heuristic(module);
  evencut::bindings::bind_scanner(module);
  evencut::bindings::bind_structured(module);
  evencut::bindings::bind_tables(module);
  evencut::bindings::bind_tree_packing(module);
  evencut::bindings::bind_quick(module);
  evencut::bindings::bind_markup(module);
  evencut::bindings::bind_mesh(module);
  evencut::bindings::bind_subdomains(module);
  evencut::bindings::bind_multiweight(module);
  evencut::bindings::bind_spectral(module);
  evencut::bindings::bind_enumeration(module);
  evencut::bindings::bind_volume(module);
  evencut::bindings::bind_ordering(module);
}
