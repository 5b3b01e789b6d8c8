// Conversions between NumPy arrays and the vectors of the inner loops.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>

#include <memory>
#include <span>
#include <stdexcept>
#include <utility>
#include <vector>

#include "core/graph.hpp"

namespace evencut::bindings {

namespace nb = nanobind;

template <class T>
using Input = nb::ndarray<const T, nb::ndim<1>, nb::c_contig, nb::device::cpu>;
template <class T>
using Output = nb::ndarray<nb::numpy, T, nb::ndim<1>>;

template <class T>
std::span<const T> view(const Input<T>& array) {
  return {array.data(), array.size()};
}

template <class T>
std::vector<T> copy(const Input<T>& array) {
  return {array.data(), array.data() + array.size()};
}

template <class T>
Output<T> to_numpy(std::vector<T> values) {
  auto owned = std::make_unique<std::vector<T>>(std::move(values));
  const nb::capsule owner(owned.get(),
                          [](void* p) noexcept { delete static_cast<std::vector<T>*>(p); });
  std::vector<T>* held = owned.release();
  return Output<T>(held->data(), {held->size()}, owner);
}

template <class Function>
auto without_gil(Function function) {
  const nb::gil_scoped_release release;
  return function();
}

inline std::span<const Side> checked_sides(const Graph& graph, const Input<Side>& sides,
                                           int count = 2) {
  bool valid = sides.size() == graph.vertex_weight.size();
  for (Side side : view(sides)) valid &= side >= 0 && side < count;
  if (!valid) throw std::invalid_argument("each vertex needs one of the sides");
  return view(sides);
}

void bind_graph(nb::module_& module);
void bind_bisection(nb::module_& module);
void bind_kway(nb::module_& module);
void bind_heuristic(nb::module_& module);
void bind_scanner(nb::module_& module);
void bind_structured(nb::module_& module);
void bind_tables(nb::module_& module);
void bind_tree_packing(nb::module_& module);
void bind_quick(nb::module_& module);
void bind_spectral(nb::module_& module);
void bind_markup(nb::module_& module);

}  // namespace evencut::bindings
