#include "multilevel/annealing.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "core/split_mix.hpp"

namespace evencut {
namespace {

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
  Annealer(Partition& partition, const Cooling& cooling, std::uint64_t seed)
      : partition_(partition),
        graph_(partition.graph()),
        cooling_(cooling),
        rng_(seed),
        best_(partition.quality()),
        part_at_best_(cooling.keep_best ? graph_.vertex_count() : 0, kNoPart) {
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
      spring.shift += cooling_.shift_rate * (spring.stretch(0) - spring.shift);
      spring.settle(partition_.load(part));
    }
    const std::vector<Vertex>& boundary = partition_.boundary();
    const std::size_t count = boundary.size();
    for (std::size_t i = 0; i < count && i < boundary.size(); ++i) {
      if (i % 1024 == 0 && control.stopped()) return;
      const std::uint64_t bits = rng_.next();
      const auto links = partition_.links(boundary[i]);
      const auto& link = links[SplitMix::scaled(bits, links.size())];
      propose(boundary[i], link.part, link.weight - partition_.inside(boundary[i]), bits);
    }
    for (std::size_t i = 0; i < 2 + count / 32; ++i) propose_leap();
    partition_.work += 20 + 2 * std::ssize(springs_) + 2 * static_cast<Work>(count);
  }

  void return_to_best() {
    for (Vertex v : moved_) partition_.move(v, part_at_best_[v]);
  }

 private:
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
    const std::uint64_t bits = rng_.next();
    const Vertex v = SplitMix::scaled(rng_.next(), graph_.vertex_count());
    const Part to = SplitMix::scaled(bits, springs_.size());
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
    const auto convoy = partition_.convoy(v, cooling_.convoy_work);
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
  const Cooling& cooling_;
  SplitMix rng_;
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
  Annealer annealer(partition, cooling, seed);
  const double max_step = 1.0 / cooling.min_sweeps;
  const double max_sweeps =
      cooling.max_sweeps_per_vertex * (5 + static_cast<double>(partition.boundary().size()));
  const double min_step = std::min(1 / max_sweeps, max_step);
  for (double progress = 0; !control.stopped();) {
    const Work before = partition.work;
    annealer.sweep(cooling.hot * std::pow(cooling.cold / cooling.hot, progress),
                   cooling.loose * std::pow(cooling.tight / cooling.loose, progress), control);
    if (progress == 1) break;
    const double spent = static_cast<double>(partition.work - before) / (1 + cooling.budget);
    progress = std::min(1.0, progress + std::clamp(spent, min_step, max_step));
  }
  annealer.return_to_best();
}

}  // namespace evencut
