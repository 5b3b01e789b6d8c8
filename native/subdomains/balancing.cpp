#include "subdomains/balancing.hpp"

#include "subdomains/move_queue.hpp"

namespace evencut::subdomains {
namespace {

class Balancer {
 public:
  Balancer(Subdomains& state, int max_degree, const Parameters& parameters, SplitMix& rng)
      : state_(state),
        parameters_(parameters),
        rng_(rng),
        max_degree_(max_degree),
        hops_(state.columns()),
        congestion_(state.columns(), std::vector<double>(state.part_count())) {}

  bool run() {
    for (int round = 0;; ++round) {
      bool is_balanced = true;
      for (Part part = 0; part < state_.part_count(); ++part)
        is_balanced &= !state_.is_overloaded(part);
      state_.work() += state_.part_count();
      if (is_balanced || state_.work() > parameters_.budget ||
          round == parameters_.balancing_rounds)
        return is_balanced;
      roomy_.clear();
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
      if (overload > 0) congestion_[column][part] += 1 + congestion_[column][part] / 3;
      if (overload < 0) hops[part] = 0, reached.push_back(part);
      if (overload < 0 && state_.contacts().degree(part) < max_degree_) roomy_.push_back(part);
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
    choose_outlets(part);
    MoveQueue queue([&](Vertex v) { return state_.part(v) == part ? best_move(v) : Move{v}; });
    for (Vertex v : state_.border(part)) queue.offer(v);
    for (Move move; state_.is_overloaded(part) && (move = queue.pop()).to != kNoPart;)
      if (carry_out(move.vertex, move.to)) queue.offer_neighbours(state_.graph(), move.vertex);
  }

  // They are offered even the vertices that do not touch them: a neighbour, and a few with room.
  void choose_outlets(Part part) {
    outlets_.clear();
    if (state_.connected()) return;
    for (int drawn = 0; drawn < parameters_.outlets && !roomy_.empty(); ++drawn)
      if (const Part other = roomy_[rng_.below(roomy_.size())]; other != part)
        outlets_.push_back(other);
    Move best{};
    for (const auto& contact : state_.contacts().of(part)) {
      double cost = 0;
      for (int column = 0; column < state_.columns(); ++column)
        if (state_.overload(part, column) > 0) cost += detour(contact.part, column);
      best.consider(contact.part, cost);
    }
    if (best.to != kNoPart) outlets_.push_back(best.to);
  }

  double detour(Part part, int column) const {
    return 1 + hops_[column][part] + congestion_[column][part];
  }

  // A branch that hangs on v goes with it, unless that leaves the receiver worse off than the
  // giver.
  bool carry_out(Vertex v, Part to) {
    const std::size_t moves = state_.move_count();
    const double before = total_overload(state_.part(v));
    const auto convoy = state_.convoy(v, parameters_.search_work);
    bool is_allowed = !convoy.empty();
    for (Vertex u : convoy) {
      is_allowed = is_allowed && new_contacts(u, to) >= 0;
      if (is_allowed) state_.move(u, to);
      is_allowed = is_allowed && (convoy.size() == 1 || total_overload(to) <= before);
    }
    if (!is_allowed) state_.roll_back(moves);
    return is_allowed;
  }

  double total_overload(Part part) const {
    double total = 0;
    for (int column = 0; column < state_.columns(); ++column)
      total += std::max(0.0, state_.overload(part, column));
    return total;
  }

  // Negative if a part would get too many neighbours.
  int new_contacts(Vertex v, Part to) {
    int count = 0, most = 0;
    state_.for_each_new_contact(v, to, [&](Part other) {
      most =
          std::max({most, state_.contacts().degree(other), state_.contacts().degree(to) + count});
      ++count;
    });
    return most < max_degree_ ? count : -1;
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
        cost += parameters_.hop_cost * state_.added_overload(v, to, column) * detour(to, column);
      if (cost / relief >= best.cost) return;
      if (const int count = new_contacts(v, to); count >= 0)
        best.consider(to, (cost + parameters_.contact_cost * count) / relief);
    };
    for (Part outlet : outlets_) consider(outlet);
    for (const auto& link : state_.partition().links(v)) consider(link.part);
    return best;
  }

  Subdomains& state_;
  const Parameters& parameters_;
  SplitMix& rng_;
  const int max_degree_;
  // For each weight and part: how far room is, and how often the part was overloaded.
  std::vector<std::vector<int>> hops_;
  std::vector<std::vector<double>> congestion_;
  std::vector<Part> roomy_, outlets_;
};

}  // namespace

bool rebalance(Subdomains& state, int max_degree, const Parameters& parameters, SplitMix& rng) {
  return Balancer(state, max_degree, parameters, rng).run();
}

}  // namespace evencut::subdomains
