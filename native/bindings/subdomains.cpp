#include "bindings/unpack.hpp"
#include "subdomains/filling.hpp"
#include "subdomains/minconn.hpp"

namespace evencut::bindings {

void bind_subdomains(nb::module_& module) {
  module.def("give_each_part_a_vertex", [](const Graph& graph, Part count, Input<Weight> weights,
                                           Input<Weight> capacities, bool connected,
                                           Input<Part> parts) {
    const subdomains::Request request{graph, count, view(weights), view(capacities), {}, connected};
    return to_numpy(
        without_gil([&] { return subdomains::fill_empty_parts(request, copy(parts)); }));
  });

  module.def("lower_max_degree", [](const Graph& graph, Part count, Input<Weight> weights,
                                    Input<Weight> capacities, bool connected, Input<Part> parts,
                                    Input<Weight> sizes, nb::handle tuning, std::uint64_t seed,
                                    const Control& control) {
    subdomains::Parameters how;
    unpack(tuning, how.budget, how.base_rise, how.rise_per_neighbour, how.first_rise, how.recovery,
           how.step_fraction, how.step_work, how.advance, how.planar_degree, how.retries,
           how.tried_contacts, how.bridges, how.sideways, how.contact_cost, how.overload_cost,
           how.hop_cost, how.outlets, how.balancing_rounds, how.sweeps, how.hot, how.cold,
           how.stiffness, how.search_work);
    const subdomains::Request request{graph,       count,    view(weights), view(capacities),
                                      view(sizes), connected};
    return to_numpy(without_gil(
        [&] { return subdomains::lower_max_degree(request, copy(parts), how, seed, control); }));
  });
}

}  // namespace evencut::bindings
