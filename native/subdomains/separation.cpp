#include "subdomains/separation.hpp"

#include <set>
#include <unordered_map>

#include "subdomains/balancing.hpp"
#include "subdomains/move_queue.hpp"

namespace evencut::subdomains {
namespace {

// The surplus of a part is its neighbours beyond the most allowed. No step raises their sum.
class Separator {
 public:
  Separator(Subdomains& state, Goal goal, const Parameters& parameters, SplitMix& rng)
      : state_(state),
        contacts_(state.contacts()),
        parameters_(parameters),
        rng_(rng),
        goal_(goal),
        first_work_(state.work()),
        first_surplus_(surplus()) {}

  bool run() {
    for (int sideways = 0;;) {
      std::vector<std::pair<int, Part>> crowded;
      for (Part part = 0; part < state_.part_count(); ++part)
        if (is_crowded(part)) crowded.emplace_back(-contacts_.degree(part), part);
      state_.work() += state_.part_count();
      if (crowded.empty()) return true;
      std::ranges::sort(crowded);
      const auto relieve_all = [&](bool may_pass_on) {
        bool any = false;
        for (const auto& [degree, part] : crowded)
          any |= !has_given_up_ && is_crowded(part) && relieve(part, may_pass_on);
        return any;
      };
      // In a planar graph to end one contact makes another, so a surplus may have to travel.
      if (!relieve_all(false) && (++sideways > parameters_.sideways || !relieve_all(true)))
        return false;
    }
  }

 private:
  bool is_crowded(Part part) const { return contacts_.degree(part) > goal_.max_degree; }
  int surplus() const {
    int total = 0;
    for (Part part = 0; part < state_.part_count(); ++part)
      total += std::max(0, contacts_.degree(part) - goal_.max_degree);
    return total;
  }

  // Each neighbour that is shed earns its share of the work.
  void extend_deadline() {
    const double earned = parameters_.advance + 1 - 1.0 * surplus() / std::max(1, first_surplus_);
    deadline_ = first_work_ + static_cast<Work>(std::min(1.0, earned) *
                                                static_cast<double>(goal_.max_work - first_work_));
  }
  bool is_spent() {
    if (state_.work() > deadline_) extend_deadline();
    return state_.work() > deadline_ || state_.value() > goal_.max_value;
  }

  // Ends the weakest contact that it can. One with another crowded part counts twice.
  bool relieve(Part part, bool may_pass_on) {
    std::vector<std::pair<double, Part>> weakest;
    for (const auto& [other, edges] : contacts_.of(part))
      weakest.emplace_back((edges + rng_.below(16) / 16.0) / (1 + is_crowded(other)), other);
    state_.work() += 8 * std::ssize(weakest);
    std::ranges::sort(weakest);
    weakest.resize(std::min<std::size_t>(weakest.size(), parameters_.tried_contacts));
    for (const auto& [strength, other] : weakest) {
      if ((has_given_up_ = is_spent())) break;
      const std::size_t moves = state_.move_count();
      pair_ = std::minmax(part, other);
      allowance_ = is_crowded(other) + may_pass_on;
      if (end_contact() &&
          (!goal_.keeps_balance || rebalance(state_, goal_.max_degree, parameters_, rng_)))
        return ended_.insert(pair_), true;
      state_.roll_back(moves);
    }
    return false;
  }

  bool end_contact() {
    choose_bridges();
    while (contacts_.touch(pair_.first, pair_.second)) {
      MoveQueue queue([this](Vertex v) { return best_move(v); });
      for (Vertex v : contact_vertices()) queue.offer(v);
      const std::size_t moves = state_.move_count();
      for (Move move; !is_spent() && (move = queue.pop()).to != kNoPart;)
        if (carry_out(move.vertex, move.to)) queue.offer_neighbours(state_.graph(), move.vertex);
      if (is_spent()) return false;
      if (state_.move_count() == moves && !(state_.connected() && extend_third_part()))
        return false;
    }
    return true;
  }

  // Parts beside both of the pair can take a vertex that they do not touch, at no new contact.
  void choose_bridges() {
    bridges_.clear();
    if (state_.connected()) return;
    for (const auto& contact : contacts_.of(pair_.first))
      if (contacts_.touch(contact.part, pair_.second)) bridges_.push_back(contact.part);
    state_.work() += 4 * contacts_.degree(pair_.first);
    while (std::ssize(bridges_) > parameters_.bridges) {
      bridges_[rng_.below(bridges_.size())] = bridges_.back();
      bridges_.pop_back();
    }
  }

  bool is_of_pair(Part part) const { return part == pair_.first || part == pair_.second; }

  const Partition::Link* link_across(Vertex v) const {
    const Part own = state_.part(v);
    if (!is_of_pair(own)) return nullptr;
    return state_.partition().link(v, own == pair_.first ? pair_.second : pair_.first);
  }

  std::vector<Vertex> contact_vertices() {
    std::vector<Vertex> found;
    for (Part part : {pair_.first, pair_.second})
      for (Vertex v : state_.border(part))
        if (link_across(v)) found.push_back(v);
    return found;
  }

  struct Effect {
    int contacts = 0, surplus = 0;
    bool is_allowed = true;
  };

  Effect effect_of(Vertex v, Part to) {
    Effect effect;
    state_.for_each_new_contact(v, to, [&](Part other) {
      effect.surplus += contacts_.degree(other) >= goal_.max_degree;
      effect.surplus += contacts_.degree(to) + effect.contacts++ >= goal_.max_degree;
      effect.is_allowed = effect.is_allowed && effect.surplus <= allowance_ &&
                          !ended_.contains(std::minmax(to, other));
    });
    return effect;
  }

  Move best_move(Vertex v) {
    Move best{v};
    const Partition::Link* across = link_across(v);
    if (!across) return best;
    const auto consider = [&](Part to) {
      double cost = state_.loss(v, to) / state_.value_unit();
      for (int column = 0; column < state_.columns(); ++column)
        cost += parameters_.overload_cost * state_.added_overload(v, to, column);
      if (cost / across->arcs >= best.cost) return;
      const Effect effect = effect_of(v, to);
      cost += parameters_.contact_cost * (effect.contacts + effect.surplus);
      if (effect.is_allowed) best.consider(to, cost / across->arcs);
    };
    Arc outside = 0;
    for (const auto& link : state_.partition().links(v)) {
      outside += link.arcs;
      if (&link != across) consider(link.part);
    }
    if (outside == state_.graph().degree(v)) consider(across->part);
    for (Part bridge : bridges_) consider(bridge);
    return best;
  }

  // With all that hangs on v, or not at all.
  bool carry_out(Vertex v, Part to) {
    const std::size_t moves = state_.move_count();
    const int allowance = allowance_;
    const auto convoy = state_.convoy(v, parameters_.search_work);
    for (Vertex u : convoy) {
      const Effect effect = effect_of(u, to);
      if (!effect.is_allowed) {
        state_.roll_back(moves);
        allowance_ = allowance;
        return false;
      }
      allowance_ -= effect.surplus;
      state_.move(u, to);
    }
    return !convoy.empty();
  }

  // A connected part can only take the contact once it has grown there, by a shortest path.
  bool extend_third_part() {
    std::vector<Vertex> reached = contact_vertices();
    std::unordered_map<Vertex, Vertex> towards_contact;
    for (Vertex v : reached) towards_contact[v] = v;
    const Work end = state_.work() + 16 * parameters_.search_work;
    for (std::size_t next = 0; next < reached.size() && state_.work() < end; ++next) {
      const Vertex v = reached[next];
      for (Arc a : state_.graph().arcs(v)) {
        const Vertex u = state_.graph().head[a];
        state_.work() += 8;
        if (is_of_pair(state_.part(u))) {
          if (towards_contact.emplace(u, v).second) reached.push_back(u);
        } else if (follow(v, state_.part(u), towards_contact)) {
          return true;
        }
      }
    }
    return false;
  }

  bool follow(Vertex v, Part to, const std::unordered_map<Vertex, Vertex>& towards_contact) {
    const std::size_t moves = state_.move_count();
    const int allowance = allowance_;
    for (; state_.part(v) == to || carry_out(v, to); v = towards_contact.at(v))
      if (towards_contact.at(v) == v) return true;
    state_.roll_back(moves);
    allowance_ = allowance;
    return false;
  }

  Subdomains& state_;
  const Contacts& contacts_;
  const Parameters& parameters_;
  SplitMix& rng_;
  const Goal goal_;
  const Work first_work_;
  const int first_surplus_;
  Work deadline_ = 0;
  bool has_given_up_ = false;
  std::set<std::pair<Part, Part>> ended_;  // they may not touch again, so that no surplus circles
  std::pair<Part, Part> pair_;             // whose contact is being ended
  int allowance_ = 0;                      // the surplus that this may still cause
  std::vector<Part> bridges_;
};

}  // namespace

bool separate(Subdomains& state, Goal goal, const Parameters& parameters, SplitMix& rng) {
  return Separator(state, goal, parameters, rng).run();
}

}  // namespace evencut::subdomains
