#include "bindings/unpack.hpp"
#include "bindings/view.hpp"
#include "ordering/dissection.hpp"
#include "ordering/elimination_tree.hpp"
#include "ordering/greedy.hpp"
#include "ordering/reductions.hpp"

namespace evencut::bindings {
namespace {

ordering::Parameters ordering_parameters(nb::handle given) {
  ordering::Parameters all;
  auto& [leaf_size, greedy_margin, separator, greedy] = all;
  nb::tuple first, second;
  unpack(given, leaf_size, greedy_margin, first, second);
  unpack(first, separator.coarsest_size, separator.growths, separator.max_attempts,
         separator.vertices_per_attempt, separator.attempt_fraction, separator.min_patience,
         separator.max_patience, separator.min_side, separator.halo_mass, separator.min_flow_size,
         separator.flow_rounds, separator.band_depth, separator.band_fraction, separator.runs,
         separator.min_rerun_size);
  unpack(second, greedy.max_exact_size, greedy.mean_power, greedy.degree_price, greedy.noise);
  return all;
}

// A graph, what the reductions leave of it, and the best order of that so far.
struct Orderer {
  ordering::Piece graph;
  ordering::Reduction reduction{graph};
  ordering::Order order = ordering::identity_order(reduction.core().size());
};

ordering::Piece whole_piece(const GraphView& graph, std::span<const ordering::Unknowns> unknowns) {
  if (std::ssize(unknowns) != graph.vertex_count())
    throw std::invalid_argument("each vertex needs a number of unknowns");
  return {{graph.first.begin(), graph.first.end()},
          {graph.head.begin(), graph.head.end()},
          {unknowns.begin(), unknowns.end()}};
}

}  // namespace

void bind_ordering(nb::module_& module) {
  nb::class_<Orderer>(module, "Orderer")
      .def("__init__",
           [](Orderer* self, const HeldView& held, Input<ordering::Unknowns> unknowns) {
             without_gil([&] { new (self) Orderer{whole_piece(held.graph, view(unknowns))}; });
           })
      .def_prop_ro("core_size", [](const Orderer& self) { return self.order.size(); })
      .def("order_greedily",
           [](Orderer& self, nb::handle tuning, std::uint64_t seed, const Control& control) {
             const ordering::GreedyParameters parameters = ordering_parameters(tuning).greedy;
             SplitMix random(seed);
             self.order = without_gil([&] {
               return approximate_minimum_fill(self.reduction.core(), parameters, random, control);
             });
           })
      .def("reorder_subtrees",
           [](Orderer& self, Vertex max_size, nb::handle tuning, std::uint64_t seed, int threads,
              const Control& control) {
             const ordering::Parameters parameters = ordering_parameters(tuning);
             return without_gil([&] {
               return reorder_subtrees(self.reduction.core(), self.order, max_size, parameters,
                                       seed, threads, control);
             });
           })
      .def("outcome", [](const Orderer& self) {
        auto tree = without_gil(
            [&] { return elimination_tree(self.graph, self.reduction.expand(self.order)); });
        return std::tuple(to_numpy(std::move(tree.postorder)), to_numpy(std::move(tree.below)),
                          tree.fill);
      });
}

}  // namespace evencut::bindings
