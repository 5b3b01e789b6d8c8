#include "subdomains/settling.hpp"

#include <cmath>

#include "subdomains/balancing.hpp"

namespace evencut::subdomains {
namespace {

// The change in the sum of the squared overloads.
double strain(const Subdomains& state, Vertex v, Part to) {
  const auto squared = [](double overload) { return overload > 0 ? overload * overload : 0; };
  double change = 0;
  for (int column = 0; column < state.columns(); ++column) {
    const double weight = state.weight(v, column);
    const double here = state.overload(state.part(v), column), there = state.overload(to, column);
    change += squared(here - weight) - squared(here) + squared(there + weight) - squared(there);
  }
  return change;
}

// Metropolis moves along the boundary.
void sweep(Subdomains& state, double temperature, bool is_strict, const Parameters& parameters,
           SplitMix& rng) {
  // The more edges a vertex has, the harder they pull.
  const double stiffness =
      parameters.stiffness * state.graph().arc_count() / state.graph().vertex_count();
  const std::vector<Vertex>& boundary = state.partition().boundary();
  for (std::size_t i = 0, count = boundary.size(); i < count && i < boundary.size(); ++i) {
    const Vertex v = boundary[i];
    const auto links = state.partition().links(v);
    const Part to = links[rng.below(links.size())].part;
    if (is_strict && !state.fits(v, to)) continue;
    const double cost = state.loss(v, to) / state.value_unit() + stiffness * strain(state, v, to);
    if (cost > 0 &&
        (cost > 8 * temperature || rng.below(1 << 30) >= (1 << 30) * std::exp(-cost / temperature)))
      continue;
    if (!state.makes_contact(v, to) && state.convoy(v, parameters.search_work / 8).size() == 1)
      state.move(v, to);
  }
}

void cool(Subdomains& state, bool is_strict, const Parameters& parameters, SplitMix& rng) {
  for (int done = 0; done < parameters.sweeps; ++done) {
    const double progress = static_cast<double>(done) / parameters.sweeps;
    const double temperature = parameters.hot + progress * (parameters.cold - parameters.hot);
    sweep(state, temperature, is_strict, parameters, rng);
  }
}

}  // namespace

bool settle(Subdomains& state, const Parameters& parameters, SplitMix& rng) {
  const int max_degree = state.contacts().max_degree();
  if (!rebalance(state, max_degree, parameters, rng)) return false;
  const std::size_t moves = state.move_count();
  const double value = state.value();
  // Loose capacities let weight pass through full parts, but cannot always be restored.
  cool(state, false, parameters, rng);
  if (!rebalance(state, max_degree, parameters, rng) || state.value() > value) {
    state.roll_back(moves);
    cool(state, true, parameters, rng);
  }
  for (int done = 0; done < 2; ++done) sweep(state, 0, true, parameters, rng);
  return true;
}

}  // namespace evencut::subdomains
