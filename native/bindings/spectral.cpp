// The semidefinite relaxation's linear constraints, and the curvature bound.
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <algorithm>
#include <tuple>

#include "bindings/arrays.hpp"
#include "spectral/curvature.hpp"
#include "spectral/cuts.hpp"
#include "spectral/polytope.hpp"

namespace evencut::bindings {
namespace {

using namespace nb::literals;
using Numbers = nb::ndarray<double, nb::c_contig, nb::device::cpu>;

constexpr std::size_t kMaxSize = 1 << 15;  // entries are numbered in 32 bits

std::span<double> checked(const Numbers& array, std::size_t size) {
  if (array.size() != size) throw std::invalid_argument("an array has the wrong size");
  return {array.data(), size};
}

bool is_valid(const Polytope& polytope) {
  const auto& first = polytope.first;
  const std::size_t size = polytope.weights.size();
  const auto is_cell = [&](std::size_t cell) { return cell < size * size; };
  return size <= kMaxSize && polytope.apart.size() == size * size &&
         first.size() == polytope.limits.size() + 1 && first[0] == 0 &&
         std::ranges::is_sorted(first) && first.back() == std::ssize(polytope.cells) &&
         polytope.factors.size() == polytope.cells.size() &&
         std::ranges::all_of(polytope.cells, is_cell);
}

}  // namespace

void bind_spectral(nb::module_& module) {
  nb::class_<Polytope>(module, "Polytope")
      .def("__init__",
           [](Polytope* self, double min_entry, Input<std::uint8_t> apart, Input<double> weights,
              double min_row, double max_row, double max_square, Input<std::int32_t> first,
              Input<std::int32_t> cells, Input<double> factors, Input<double> limits) {
             Polytope polytope{static_cast<int>(weights.size()),
                               min_entry,
                               copy(apart),
                               copy(weights),
                               min_row,
                               max_row,
                               max_square,
                               copy(first),
                               copy(cells),
                               copy(factors),
                               copy(limits)};
             if (!is_valid(polytope)) throw std::invalid_argument("the constraints do not fit");
             new (self) Polytope(std::move(polytope));
           })
      .def(
          "project",
          [](const Polytope& self, Numbers matrix, Numbers entries, Numbers rows, double square,
             Numbers cuts, int sweeps) {
            const std::size_t size = self.size;
            const auto point = checked(matrix, size * size);
            const PolytopeMultipliers multipliers{checked(entries, size * size),
                                                  checked(rows, size), square,
                                                  checked(cuts, self.limits.size())};
            without_gil([&] { project(self, point, multipliers, sweeps); });
            return square;
          },
          "matrix"_a.noconvert(), "entries"_a.noconvert(), "rows"_a.noconvert(), "square"_a,
          "cuts"_a.noconvert(), "sweeps"_a);

  module.def(
      "violated_cuts", [](Numbers matrix, int parts, double min_distance, std::vector<int> supports,
                          int starts, int max_cuts, std::uint64_t seed, Input<std::int64_t> weights,
                          std::int64_t capacity, const Control& control) {
        const std::size_t size = weights.size();
        if (size > kMaxSize || parts < 2) throw std::invalid_argument("no such relaxation");
        const CutSearch search{checked(matrix, size * size), static_cast<int>(size), parts,
                               min_distance, control};
        Cuts cuts;
        without_gil([&] {
          add_hypermetric_cuts(search, supports, starts, max_cuts, seed, cuts);
          // With two parts, the triangles and the rows imply them.
          if (parts > 2) add_capacity_cuts(search, view(weights), capacity, cuts);
        });
        return std::tuple(to_numpy(std::move(cuts.first)), to_numpy(std::move(cuts.cells)),
                          to_numpy(std::move(cuts.factors)), to_numpy(std::move(cuts.limits)));
      });

  module.def("least_curvature", [](const Graph& graph, Vertex first, Weight least, Work budget,
                                   const Control& control) {
    if (first < 0) throw std::invalid_argument("no such vertex");
    const Curvature found =
        without_gil([&] { return least_curvature(graph, first, least, budget, control); });
    return std::tuple(found.least, found.next, found.work);
  });
}

}  // namespace evencut::bindings
