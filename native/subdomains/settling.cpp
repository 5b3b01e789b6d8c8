#include "subdomains/settling.hpp"

#include <cmath>

#include "subdomains/move_queue.hpp"

namespace evencut::subdomains {
namespace {

// Overloaded parts shed vertices towards the nearest room, through full parts if need be.
class Balancer {
 public:
  Balancer(Subdomains& state, const Parameters& parameters)
      : state_(state),
        parameters_(parameters),
        hops_(state.columns()),
        congestion_(state.columns(), std::vector<int>(state.part_count())) {}

  bool run() {
    for (int round = 0;; ++round) {
      bool is_balanced = true;
      for (Part part = 0; part < state_.part_count(); ++part)
        is_balanced &= !state_.is_overloaded(part);
      if (is_balanced || round == parameters_.balancing_rounds) return is_balanced;
      for (int column = 0; column < state_.columns(); ++column) measure_hops(column);
      for (Part part = 0; part < state_.part_count(); ++part)
        if (state_.is_overloaded(part)) shed(part);
    }
  }

 private:
  void measure_hops(int column) {
    std::vector<int>& hops = hops_[column];
    hops.assign(state_.part_count(), state_.part_count());
    std::vector<Part> reached;
    for (Part part = 0; part < state_.part_count(); ++part) {
      const double overload = state_.overload(part, column);
      congestion_[column][part] += overload > 0;
      if (overload < 0) hops[part] = 0, reached.push_back(part);
    }
    for (std::size_t next = 0; next < reached.size(); ++next) {
      const Part part = reached[next];
      state_.work() += 2 + state_.contacts().degree(part);
      for (const auto& contact : state_.contacts().of(part))
        if (hops[contact.part] > hops[part] + 1)
          hops[contact.part] = hops[part] + 1, reached.push_back(contact.part);
    }
  }

  void shed(Part part) {
    MoveQueue queue([&](Vertex v) { return state_.part(v) == part ? best_move(v) : Move{v}; });
    for (Vertex v : state_.border(part)) queue.offer(v);
    for (Move move; state_.is_overloaded(part) && (move = queue.pop()).to != kNoPart;) {
      if (state_.convoy(move.vertex, parameters_.search_work).size() != 1) continue;
      state_.move(move.vertex, move.to);
      for (Arc a : state_.graph().arcs(move.vertex)) queue.offer(state_.graph().head[a]);
    }
  }

  Move best_move(Vertex v) {
    Move best{v};
    double relief = 0;
    for (int column = 0; column < state_.columns(); ++column)
      relief += std::clamp(state_.overload(state_.part(v), column), 0.0, state_.weight(v, column));
    if (relief == 0) return best;
    const auto consider = [&](Part to) {
      double cost = state_.loss(v, to) / state_.value_unit();
      for (int column = 0; column < state_.columns(); ++column)
        cost += parameters_.hop_cost * state_.added_overload(v, to, column) *
                (1 + hops_[column][to] + congestion_[column][to]);
      if (cost / relief < best.cost && !state_.makes_contact(v, to))
        best.consider(to, cost / relief);
    };
    for (const auto& link : state_.partition().links(v)) consider(link.part);
    return best;
  }

  Subdomains& state_;
  const Parameters& parameters_;
  // For each weight and part: how far room is, and how often the part was overloaded.
  std::vector<std::vector<int>> hops_, congestion_;
};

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

// Metropolis moves along the boundary. At a temperature of 0 the capacities are strict.
void sweep(Subdomains& state, double temperature, const Parameters& parameters, SplitMix& rng) {
  const std::vector<Vertex>& boundary = state.partition().boundary();
  for (std::size_t i = 0, count = boundary.size(); i < count && i < boundary.size(); ++i) {
    const Vertex v = boundary[i];
    const auto links = state.partition().links(v);
    const Part to = links[rng.below(links.size())].part;
    if (temperature == 0 && !state.fits(v, to)) continue;
    const double cost =
        state.loss(v, to) / state.value_unit() + parameters.stiffness * strain(state, v, to);
    if (cost > 0 &&
        (cost > 8 * temperature || rng.below(1 << 30) >= (1 << 30) * std::exp(-cost / temperature)))
      continue;
    if (!state.makes_contact(v, to) && state.convoy(v, parameters.search_work / 8).size() == 1)
      state.move(v, to);
  }
}

}  // namespace

bool settle(Subdomains& state, const Parameters& parameters, SplitMix& rng) {
  Balancer(state, parameters).run();
  for (int done = 0; done < parameters.sweeps; ++done) {
    const double progress = static_cast<double>(done) / parameters.sweeps;
    sweep(state, parameters.hot + progress * (parameters.cold - parameters.hot), parameters, rng);
  }
  if (!Balancer(state, parameters).run()) return false;
  for (int done = 0; done < 2; ++done) sweep(state, 0, parameters, rng);
  return true;
}

}  // namespace evencut::subdomains
