#include "kway/relaxation.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "kway/cholesky.hpp"

namespace evencut {
namespace {

// Single precision must pass the threshold by this fraction, to pass it in integers too.
constexpr double kMargin = 2e-5;
constexpr float kExcluded = 1e30f;

// The differences along the edges, the memberships and the loads are each split off from x, with a
// quadratic penalty. For each, one `state` holds the split value times its penalty plus its
// multiplier, and a clamp parts the two again. The step in x is a linear system, the same for all
// parts. `Blocks` is the number of Lanes for each item, or 0 for any.
template <std::int32_t Blocks>
class Admm {
 public:
  Admm(Relaxation& relaxation, const Domains& domains, Weight threshold,
       const KwayParameters& parameters)
      : relaxation_(relaxation),
        quotient_(relaxation.quotient),
        parameters_(parameters),
        parts_(domains.part_count()),
        count_(quotient_.graph.vertex_count()),
        threshold_(static_cast<double>(threshold) / relaxation.cost_unit),
        x_(relaxation.x),
        allowed_(count_, parts_),
        right_(count_, parts_),
        from_terminals_(count_, parts_),
        vertex_state_(count_, parts_),
        edge_state_(quotient_.edges.size(), parts_),
        used_(1, parts_),
        least_(1, parts_),
        most_(1, parts_),
        placed_load_(1, parts_),
        load_state_(1, parts_),
        price_(1, parts_),
        reduced_(count_, parts_),
        flow_(quotient_.edges.size(), parts_),
        system_(set_up(domains)) {
    set_up_loads(domains);
  }

  Work run(const Control& control) {
    double best = -std::numeric_limits<double>::infinity();
    std::int32_t iterations = 0;
    while (!control.stopped()) {
      step_vertices();
      if (++iterations % parameters_.iterations_per_check == 0) {
        const auto [primal, dual] = evaluate();
        if (!std::isfinite(primal + dual)) break;
        if (dual > best)
          best = dual, std::swap(flow_, relaxation_.flow), relaxation_.price = price_;
        const double slack = threshold_ - best;
        const bool is_near = primal - best < std::max<double>(parameters_.gap_per_slack * slack,
                                                              parameters_.min_gap);
        if (slack < -kMargin * (threshold_ + 1) || iterations >= parameters_.max_iterations ||
            (is_near && iterations >= parameters_.min_iterations))
          break;
      }
      step_edges();
    }
    keep_vertices();
    const auto size = static_cast<Work>(count_ + quotient_.edges.size());
    const auto entries = static_cast<Work>(system_.entry_count());
    return system_.factoring_work() + blocks() * (6 * size + iterations * (size + entries / 2) / 2);
  }

 private:
  std::int32_t blocks() const { return Blocks ? Blocks : x_.blocks; }

  Cholesky set_up(const Domains& domains) {
    const Graph& graph = quotient_.graph;
    const auto total = static_cast<double>(std::max<Weight>(graph.total_vertex_weight, 1));
    std::vector<float> coupling(graph.arc_count()), diagonal(quotient_.free_count);
    // An edge that weighs more than the threshold is as good as any heavier one.
    const double per_unit = 1 / relaxation_.cost_unit;
    for (Arc a = 0; a < graph.arc_count(); ++a)
      coupling[a] =
          parameters_.edge_penalty *
          static_cast<float>(std::min(graph.arc_weight[a] * per_unit, 2 * threshold_ + 1));
    double free_weight = 1;
    for (Vertex v = 0; v < quotient_.free_count; ++v) free_weight += graph.vertex_weight[v];
    const auto scale =
        static_cast<float>(std::max(threshold_, 1.0) * std::sqrt(total / free_weight));
    const float min_weight = 0.1f / static_cast<float>(quotient_.group_of.size());
    weight_.resize(count_), penalty_.resize(count_), capacity_.resize(quotient_.edges.size());
    for (std::size_t e = 0; e < capacity_.size(); ++e) {
      const auto [low, high] = quotient_.edges[e];
      const float penalty = coupling[quotient_.arc_of_edge[e]];
      capacity_[e] = penalty / parameters_.edge_penalty / 2;
      for (std::int32_t b = 0; b < blocks(); ++b)
        edge_state_[e][b] = relaxation_.flow[e][b] + all(penalty) * (x_[low][b] - x_[high][b]);
    }
    for (Vertex v : graph.vertices()) {
      weight_[v] = static_cast<float>(graph.vertex_weight[v] / total);
      float misplaced = 0, degree = 0;
      for (Part part = 0; part < parts_; ++part) {
        const bool is_allowed = domains.allows(quotient_.member[v], part);
        allowed_.set(v, part, is_allowed);
        misplaced += is_allowed ? 0 : x_.at(v, part);
      }
      if (!quotient_.is_free(v)) {
        for (std::int32_t b = 0; b < blocks(); ++b) {
          x_[v][b] = allowed_[v][b];
          placed_load_[0][b] += all(weight_[v]) * x_[v][b];
          for (Arc a : graph.arcs(v))
            from_terminals_[graph.head[a]][b] += all(coupling[a]) * x_[v][b];
        }
        continue;
      }
      float pressure = 0;
      for (Arc a : graph.arcs(v)) degree += coupling[a];
      for (Part part = 0; part < parts_; ++part)
        pressure = std::max(pressure, std::abs(relaxation_.pressure.at(v, part)));
      penalty_[v] = parameters_.vertex_penalty * scale * std::max(weight_[v], min_weight) +
                    parameters_.exclusion_penalty * misplaced * degree +
                    parameters_.pressure_penalty * pressure;
      diagonal[v] = penalty_[v] + degree;
      for (std::int32_t b = 0; b < blocks(); ++b)
        vertex_state_[v][b] = all(penalty_[v]) * x_[v][b] + relaxation_.pressure[v][b];
    }
    const double max_entries =
        parameters_.max_fill * static_cast<double>(count_ + capacity_.size());
    return {graph, coupling, diagonal, static_cast<std::size_t>(max_entries)};
  }

  // The penalty on a load adds a term of rank one to the system, which `response_` solves for.
  void set_up_loads(const Domains& domains) {
    response_.resize(count_, all(0));
    for (Vertex v = 0; v < quotient_.free_count; ++v) response_[v] = all(weight_[v]);
    system_.solve(response_.data(), 1);
    for (Vertex v = 0; v < quotient_.free_count; ++v) compliance_ += weight_[v] * response_[v][0];
    load_penalty_ = parameters_.load_penalty / std::max(compliance_, 1e-9f);
    const Weight total = std::max<Weight>(quotient_.graph.total_vertex_weight, 1);
    const auto fraction = [&](Weight load) {
      return static_cast<float>(std::min(load, total)) / static_cast<float>(total);
    };
    for (Part part = 0; part < parts_; ++part) {
      const float least = fraction(domains.rules().least[part]);
      const float most = fraction(domains.rules().most[part]);
      const float price = relaxation_.price.at(0, part);
      used_.set(0, part, 1), least_.set(0, part, least), most_.set(0, part, most);
      float load = 0;
      for (Vertex v = 0; v < count_; ++v) load += weight_[v] * x_.at(v, part);
      load = std::min(std::max(load, least), most);
      load_state_.set(0, part, price + load_penalty_ * load);
    }
    for (Vertex v = 0; v < quotient_.free_count; ++v)
      for (std::int32_t b = 0; b < blocks(); ++b) start_right_side(v, b);
    for (std::size_t e = 0; e < capacity_.size(); ++e)
      for (std::int32_t b = 0; b < blocks(); ++b) add_to_right_side(e, b, edge_state_[e][b]);
    lag_couplings();
  }

  std::size_t at(std::size_t item, std::int32_t b) const { return item * blocks() + b; }

  Lanes split_membership(std::size_t i) const {
    return max(vertex_state_.values[i], all(0)) * allowed_.values[i];
  }

  Lanes split_load(std::int32_t b) const {
    const Lanes penalty = all(load_penalty_);
    return min(max(load_state_[0][b], penalty * least_[0][b]), penalty * most_[0][b]);
  }

  void start_right_side(Vertex v, std::int32_t b) {
    const std::size_t i = at(v, b);
    const Lanes split = split_membership(i);
    right_.values[i] = from_terminals_.values[i] + split + split - vertex_state_.values[i];
  }

  void add_to_right_side(std::size_t e, std::int32_t b, Lanes state) {
    const auto [low, high] = quotient_.edges[e];
    const Lanes flow = clamp(state, all(capacity_[e])), push = state - flow - flow;
    right_.values[at(low, b)] += push;
    right_.values[at(high, b)] -= push;
  }

  // Without a factorisation, what the diagonal leaves out is taken from the last x.
  void lag_couplings() {
    if (!system_.is_diagonal()) return;
    for (std::size_t e = 0; e < capacity_.size(); ++e) {
      const auto [low, high] = quotient_.edges[e];
      for (std::int32_t b = 0; b < blocks() && quotient_.is_free(high); ++b) {
        const Lanes pull =
            all(2 * parameters_.edge_penalty * capacity_[e]) * (x_[low][b] + x_[high][b]);
        right_[low][b] += pull, right_[high][b] += pull;
      }
    }
  }

  void step_vertices() {
    const Vertex free_count = quotient_.free_count;
    const Lanes step = all(parameters_.over_relaxation), load_penalty = all(load_penalty_);
    system_.solve(right_.values.data(), blocks());
    for (std::int32_t b = 0; b < blocks(); ++b) {
      Lanes load = placed_load_[0][b];
      for (Vertex v = 0; v < free_count; ++v) load += all(weight_[v]) * right_.values[at(v, b)];
      const Lanes split = split_load(b);
      price_[0][b] = (load_penalty * load + load_state_[0][b] - split - split) *
                     all(1 / (1 + load_penalty_ * compliance_)) * used_[0][b];
    }
    // All parts have one system, so the nearest x whose rows add up to 1 is an even shift away.
    const float per_part = 1 / static_cast<float>(parts_);
    for (Vertex v = 0; v < free_count; ++v) {
      Lanes total = all(0);
      for (std::int32_t b = 0; b < blocks(); ++b)
        total += x_.values[at(v, b)] = right_.values[at(v, b)] - response_[v] * price_.values[b];
      const Lanes shift = all((1 - sum(total)) * per_part);
      for (std::int32_t b = 0; b < blocks(); ++b) {
        const std::size_t i = at(v, b);
        const Lanes x = x_.values[i] += shift * used_.values[b];
        vertex_state_.values[i] += step * (all(penalty_[v]) * x - split_membership(i));
        start_right_side(v, b);
      }
    }
    for (std::int32_t b = 0; b < blocks(); ++b) {
      Lanes load = placed_load_[0][b];
      for (Vertex v = 0; v < free_count; ++v) load += all(weight_[v]) * x_.values[at(v, b)];
      const Lanes excess = load_penalty * load - split_load(b);
      price_[0][b] = load_state_[0][b] - split_load(b) + excess;
      load_state_[0][b] += step * excess;
    }
  }

  // The flow that the last x balances exactly, before it is held to the capacity.
  Lanes balancing_flow(std::size_t e, std::int32_t b) const {
    const auto [low, high] = quotient_.edges[e];
    const Lanes state = edge_state_.values[at(e, b)], flow = clamp(state, all(capacity_[e]));
    const Lanes penalty = all(2 * parameters_.edge_penalty * capacity_[e]);
    return flow + flow - state + penalty * (x_.values[at(low, b)] - x_.values[at(high, b)]);
  }

  void step_edges() {
    const Lanes step = all(parameters_.over_relaxation);
    const float penalty = 2 * parameters_.edge_penalty;
    const Lanes* const x = x_.values.data();
    Lanes* const states = edge_state_.values.data();
    for (std::size_t e = 0, count = capacity_.size(); e < count; ++e) {
      const auto [low, high] = quotient_.edges[e];
      const Lanes capacity = all(capacity_[e]);
      for (std::int32_t b = 0; b < blocks(); ++b) {
        const Lanes state = states[at(e, b)];
        const Lanes wanted = all(penalty) * capacity * (x[at(low, b)] - x[at(high, b)]);
        add_to_right_side(
            e, b, states[at(e, b)] = state + step * (wanted - state + clamp(state, capacity)));
      }
    }
    lag_couplings();
  }

  // The value of x, which is nearly feasible, and the bound from the flows and prices.
  std::pair<double, double> evaluate() {
    double primal = 0, dual = 0;
    for (std::int32_t b = 0; b < blocks(); ++b) {
      const Lanes price = price_[0][b];
      dual -= sum(max(price * least_[0][b], price * most_[0][b]));
      for (Vertex v = 0; v < count_; ++v) reduced_.values[at(v, b)] = all(weight_[v]) * price;
      Lanes cut = all(0);
      for (std::size_t e = 0; e < capacity_.size(); ++e) {
        const std::size_t low = at(quotient_.edges[e].low, b),
                          high = at(quotient_.edges[e].high, b);
        const Lanes flow = flow_.values[at(e, b)] = clamp(balancing_flow(e, b), all(capacity_[e]));
        reduced_.values[low] += flow, reduced_.values[high] -= flow;
        const Lanes difference = x_.values[low] - x_.values[high];
        cut += all(capacity_[e]) * max(difference, all(0) - difference);
      }
      primal += sum(cut);
    }
    for (Vertex v = 0; v < count_; ++v) {
      Lanes least = all(kExcluded);
      for (std::int32_t b = 0; b < blocks(); ++b)
        least = min(least, reduced_.values[at(v, b)] +
                               (all(1) - allowed_.values[at(v, b)]) * all(kExcluded));
      dual += std::min(std::min(least[0], least[1]), std::min(least[2], least[3]));
    }
    return {primal, dual};
  }

  void keep_vertices() {
    for (Vertex v = 0; v < quotient_.free_count; ++v)
      for (std::int32_t b = 0; b < blocks(); ++b)
        relaxation_.pressure[v][b] = vertex_state_[v][b] - split_membership(at(v, b));
  }

  Relaxation& relaxation_;
  const Quotient& quotient_;
  const KwayParameters parameters_;
  const Part parts_;
  const Vertex count_;
  const double threshold_;
  std::vector<float> weight_, penalty_, capacity_;  // a part's flow has half of an edge's weight
  PartTable& x_;
  PartTable allowed_, right_, from_terminals_, vertex_state_, edge_state_;
  PartTable used_, least_, most_, placed_load_, load_state_, price_;  // one item each
  PartTable reduced_, flow_;
  Cholesky system_;
  std::vector<Lanes> response_;
  float compliance_ = 0, load_penalty_ = 0;
};

}  // namespace

Relaxation::Relaxation(Quotient graph, Part parts, Weight cutoff)
    : quotient(std::move(graph)),
      cost_unit(0),
      x(quotient.graph.vertex_count(), parts),
      pressure(x),
      flow(quotient.edges.size(), parts),
      price(1, parts) {
  for (Vertex v : quotient.graph.vertices())
    for (Part part = 0; part < parts; ++part) x.set(v, part, 1 / static_cast<float>(parts));
  // The geometric mean of the edges that can be cut, which a few huge ones do not sway.
  double count = 0;
  for (Weight weight : quotient.graph.arc_weight)
    if (weight < cutoff)
      cost_unit += weight > 1 ? std::log(static_cast<double>(weight)) : 0, ++count;
  cost_unit = std::exp(cost_unit / std::max(count, 1.0));
}

Relaxation::Relaxation(Quotient graph, const Relaxation& finer)
    : quotient(std::move(graph)),
      cost_unit(finer.cost_unit),
      x(quotient.graph.vertex_count(), finer.x.blocks * kLanes),
      pressure(x),
      flow(quotient.edges.size(), x.blocks * kLanes),
      price(finer.price) {
  const Graph& fine = finer.quotient.graph;
  const Vertex count = quotient.graph.vertex_count();
  // The vertices of `finer` in each group, as linked lists.
  std::vector<Vertex> merged(fine.vertex_count()), first(count, -1), next(merged.size());
  for (Vertex v : fine.vertices()) {
    merged[v] = quotient.group_of[finer.quotient.member[v]];
    next[v] = std::exchange(first[merged[v]], v);
  }
  std::vector<std::int32_t> edge_of_arc(fine.arc_count()), edge_to(count);
  for (std::int32_t e = 0; Arc a : finer.quotient.arc_of_edge)
    edge_of_arc[a] = edge_of_arc[fine.reverse[a]] = e++;
  std::int32_t edge = 0;
  for (Vertex group = 0; group < count; ++group) {
    for (; edge < std::ssize(quotient.edges) && quotient.edges[edge].low == group; ++edge)
      edge_to[quotient.edges[edge].high] = edge;
    float total = 0;
    for (Vertex v = first[group]; v >= 0; v = next[v]) {
      const float weight = static_cast<float>(fine.vertex_weight[v]) + 1e-3f;
      total += weight;
      for (std::int32_t b = 0; b < x.blocks; ++b) {
        x[group][b] += all(weight / total) * (finer.x[v][b] - x[group][b]);
        pressure[group][b] += finer.pressure[v][b];
        for (Arc a : fine.arcs(v))
          if (const Vertex u = fine.head[a]; merged[u] > group)
            flow[edge_to[merged[u]]][b] += all(u > v ? 1.f : -1.f) * finer.flow[edge_of_arc[a]][b];
      }
    }
  }
}

Work Relaxation::solve(const Domains& domains, Weight threshold, const KwayParameters& parameters,
                       const Control& control) {
  if (x.blocks == 1) return Admm<1>(*this, domains, threshold, parameters).run(control);
  if (x.blocks == 2) return Admm<2>(*this, domains, threshold, parameters).run(control);
  return Admm<0>(*this, domains, threshold, parameters).run(control);
}

Part Relaxation::likeliest_part(Vertex v, const Domains& domains) const {
  Part best = kUnplaced;
  for (Part part = 0; part < domains.part_count(); ++part)
    if (domains.allows(quotient.member[v], part) &&
        (best == kUnplaced || x.at(v, part) > x.at(v, best)))
      best = part;
  return best;
}

std::size_t Relaxation::bytes() const {
  return sizeof(Lanes) * (2 * x.values.size() + flow.values.size()) + 44 * quotient.edges.size() +
         16 * quotient.member.size() + 4 * quotient.group_of.size();
}

}  // namespace evencut
