#include "multilevel/annealing.hpp"

#include <array>
#include <cmath>
#include <vector>

namespace evencut {
namespace {

// The share of its lasting excess by which a part's spring is shifted in each sweep.
constexpr double kShiftRate = 0.1;
constexpr Work kConvoyBudget = 400;
constexpr Work kMaxSweepWork = 60;  // for each boundary vertex, on average
constexpr std::int32_t kMinSweeps = 6;
constexpr std::size_t kDraws = 4096, kMaxSampled = 256;

// Quantiles of the exponential distribution: by how many temperatures a move may go uphill.
const std::array<float, kDraws>& allowances() {
  static const auto table = [] {
    std::array<float, kDraws> quantiles;
    for (std::size_t i = 0; i < kDraws; ++i)
      quantiles[i] = static_cast<float>(-std::log((static_cast<double>(i) + 0.5) / kDraws));
    return quantiles;
  }();
  return table;
}

// An augmented Lagrangian: `shift` grows until the part keeps its limits on average, however hard
// the cut pulls at it.
struct Spring {
  double stretch(double added) const {
    const double at = load + shift + added;
    return at - std::min(std::max(at, least), most);
  }
  double energy_of(double added) const {
    const double stretched = stretch(added);
    return stretched * stretched - energy;
  }
  void settle(Weight weight) {
    load = static_cast<double>(weight);
    energy = stretch(0) * stretch(0);
  }

  double least, most, load = 0, shift = 0, energy = 0;
};

class Annealer {
 public:
  Annealer(Partition& partition, bool keep_best, std::uint64_t seed)
      : partition_(partition),
        graph_(partition.graph()),
        state_(seed),
        best_(partition.quality()),
        part_at_best_(keep_best ? graph_.vertex_count() : 0, kNoPart) {
    const Limits& limits = partition.limits();
    double spare = -static_cast<double>(graph_.total_vertex_weight);
    for (Weight capacity : limits.capacities) spare += static_cast<double>(capacity);
    for (Part part = 0; part < limits.part_count(); ++part) {
      const double most = static_cast<double>(limits.capacities[part]);
      const double least = std::max(static_cast<double>(limits.minimums[part]), most - spare);
      springs_.push_back({std::min(least, most), most});
    }
    edge_scale_ = typical([&](Vertex v) {
      Weight weight = partition.inside(v);
      for (const auto& link : partition.links(v)) weight += link.weight;
      return weight;
    });
    vertex_scale_ = typical([&](Vertex v) { return graph_.vertex_weight[v]; });
  }

  void sweep(double temperature, double swing, const Control& control) {
    temperature_ = temperature * edge_scale_;
    stiffness_ = temperature_ / (2 * std::pow(swing * vertex_scale_, 2));
    for (Part part = 0; part < std::ssize(springs_); ++part) {
      Spring& spring = springs_[part];
      spring.settle(partition_.load(part));
      spring.shift += kShiftRate * (spring.stretch(0) - spring.shift);
      spring.settle(partition_.load(part));
    }
    const std::vector<Vertex>& boundary = partition_.boundary();
    const std::size_t count = boundary.size();
    for (std::size_t i = 0; i < count && i < boundary.size(); ++i) {
      if (i % 1024 == 0 && control.stopped()) return;
      const std::uint64_t bits = draw();
      const auto links = partition_.links(boundary[i]);
      const auto& link = links[scaled(bits, links.size())];
      propose(boundary[i], link.part, link.weight - partition_.inside(boundary[i]), bits);
    }
    for (std::size_t i = 0; i < 2 + count / 32; ++i) propose_leap();
    partition_.work += 20 + 2 * std::ssize(springs_) + 2 * static_cast<Work>(count);
  }

  void return_to_best() {
    for (Vertex v : moved_) partition_.move(v, part_at_best_[v]);
  }

 private:
  // SplitMix64. The shared generator would take longer than the rest of a proposal.
  std::uint64_t draw() {
    std::uint64_t bits = state_ += 0x9e3779b97f4a7c15;
    bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9;
    bits = (bits ^ bits >> 27) * 0x94d049bb133111eb;
    return bits ^ bits >> 31;
  }
  static std::int32_t scaled(std::uint64_t bits, std::size_t limit) {
    return static_cast<std::int32_t>((bits >> 32) * limit >> 32);
  }

  // The geometric mean over a sample of the boundary, which a few giants do not sway.
  template <class Measure>
  double typical(Measure measure) {
    const std::vector<Vertex>& boundary = partition_.boundary();
    const std::size_t count = boundary.empty() ? graph_.vertex_count() : boundary.size();
    double logs = 0, positive = 0;
    for (std::size_t i = 0; i < count; i += 1 + count / kMaxSampled)
      if (const Weight weight = measure(boundary.empty() ? static_cast<Vertex>(i) : boundary[i]))
        logs += std::log(static_cast<double>(weight)), ++positive;
    return std::exp(logs / std::max(positive, 1.0));
  }

  double cost(Part from, Part to, Weight weight, Weight gain) const {
    const double moved = static_cast<double>(weight);
    return stiffness_ * (springs_[from].energy_of(-moved) + springs_[to].energy_of(moved)) -
           static_cast<double>(gain);
  }

  // Any vertex to any part, which is how weight passes between components and into empty parts.
  void propose_leap() {
    const std::uint64_t bits = draw();
    const Vertex v = scaled(draw(), graph_.vertex_count());
    const Part to = scaled(bits, springs_.size());
    if (partition_.is_pinned(v) || to == partition_.part(v)) return;
    if (partition_.limits().connected && partition_.size(to) > 0) return;
    propose(v, to, partition_.gain(v, to), bits);
  }

  void propose(Vertex v, Part to, Weight gain, std::uint64_t bits) {
    const double allowance = temperature_ * allowances_[bits % kDraws];
    if (cost(partition_.part(v), to, graph_.vertex_weight[v], gain) < allowance)
      carry_out(v, to, allowance);
  }

  void carry_out(Vertex v, Part to, double allowance) {
    const Part from = partition_.part(v);
    const auto convoy = partition_.convoy(v, kConvoyBudget);
    if (convoy.size() > 1) {
      // The followers touch their part only at v, so these edges stay uncut.
      Weight weight = 0, gain = partition_.gain(v, to) + partition_.inside(v);
      for (Vertex u : convoy) weight += graph_.vertex_weight[u];
      for (Vertex u : convoy.subspan(1)) gain += partition_.gain(u, to) + partition_.inside(u);
      for (Arc a : graph_.arcs(v))
        if (partition_.part(graph_.head[a]) == from &&
            std::ranges::find(convoy, graph_.head[a]) == convoy.end())
          gain -= graph_.arc_weight[a];
      if (cost(from, to, weight, gain) >= allowance) return;
    }
    for (Vertex u : convoy) {
      if (!part_at_best_.empty() && part_at_best_[u] == kNoPart) {
        part_at_best_[u] = from;
        moved_.push_back(u);
      }
      partition_.move(u, to);
    }
    for (Part part : {from, to}) springs_[part].settle(partition_.load(part));
    if (partition_.quality() <= best_) {
      best_ = partition_.quality();
      for (; !moved_.empty(); moved_.pop_back()) part_at_best_[moved_.back()] = kNoPart;
    }
  }

  Partition& partition_;
  const Graph& graph_;
  const std::array<float, kDraws>& allowances_ = allowances();
  std::uint64_t state_;
  std::vector<Spring> springs_;
  double edge_scale_, vertex_scale_, temperature_ = 0, stiffness_ = 0;
  std::pair<Weight, Weight> best_;
  std::vector<Part> part_at_best_;  // of the vertices that have moved since
  std::vector<Vertex> moved_;
};

}  // namespace

void anneal(Partition& partition, const Cooling& cooling, std::uint64_t seed,
            const Control& control) {
  if (partition.graph().vertex_count() == 0) return;
  Annealer annealer(partition, cooling.keep_best, seed);
  const double step = 1.0 / std::max(1, cooling.sweeps - 1);
  const double cooler = std::pow(cooling.cold / cooling.hot, step);
  const double tighter = std::pow(cooling.tight / cooling.loose, step);
  double temperature = cooling.hot, swing = cooling.loose;
  Work allowed = partition.work;
  for (std::int32_t left = cooling.sweeps; left > 0 && !control.stopped();) {
    const Work share = kMaxSweepWork * (20 + std::ssize(partition.boundary()));
    annealer.sweep(temperature, swing, control);
    // A move visits all neighbours, so on a dense graph one sweep may use up the share of many.
    std::int32_t used = 0;
    do {
      temperature *= cooler, swing *= tighter;
      allowed += share, ++used, --left;
    } while (partition.work > allowed && left > 1 && used < cooling.sweeps / kMinSweeps);
  }
  annealer.return_to_best();
}

}  // namespace evencut
