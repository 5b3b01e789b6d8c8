#include "volume/volume_annealing.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <stdexcept>

#include "core/split_mix.hpp"
#include "volume/connectivity.hpp"

namespace evencut::volume {
namespace {

// A rise of so many temperatures is allowed: exponentially distributed, to within 6 %.
double draw_rise(std::uint64_t bits) {
  const auto uniform = static_cast<float>((bits & 0xffffff) + 1);
  // The bits of a float are a piecewise linear logarithm.
  return (151.0 - std::bit_cast<std::int32_t>(uniform) * 0x1p-23) * 0.6931;
}

// One weight of one part.
struct Load {
  Weight excess_with(Weight added) const {
    return std::max({Weight{0}, load + added - most, least - load - added});
  }
  double stretch_with(Weight added) const {
    return std::max(0.0, static_cast<double>(load + added - most) + shift) +
           std::min(0.0, static_cast<double>(load + added - least) + shift);
  }

  Weight least, most, load = 0;
  double price = 0, shift = 0;  // the multiplier of an augmented Lagrangian, and as a weight
};

class Sweeper {
 public:
  Sweeper(const Request& request, const Schedule& schedule, std::uint64_t seed,
          const Control& control)
      : request_(request),
        schedule_(schedule),
        control_(control),
        graph_(request.graph),
        kinds_(request.capacities.size() / request.part_count),
        state_(request.hypergraph, request.start, request.part_count),
        rng_(seed),
        near_cut_((request.start.size() + 63) / 64),
        units_(kinds_),
        stiffness_(kinds_) {
    for (std::size_t i = 0; i < request.capacities.size(); ++i)
      loads_.push_back({request.minimums[i], request.capacities[i], 0, request.prices[i]});
    for (Vertex v = 0; v < graph_.vertex_count(); ++v) add_weights(v, state_.part(v), 1);
    measure_boundary();
  }

  Outcome run() {
    remember_if_best();
    cool();
    if (schedule_.balancing_sweeps) settle();
    const bool has_best = !best_.empty() && best_volume_ <= state_.volume();
    Outcome outcome{has_best ? best_ : state_.parts(),
                    {},
                    has_best ? best_volume_ : state_.volume(),
                    has_best || is_balanced(),
                    state_.work};
    for (const Load& load : loads_) outcome.prices.push_back(load.price);
    return outcome;
  }

 private:
  // Heat is counted in the volume for each boundary vertex, and weight in such vertices.
  void measure_boundary() {
    double count = 0;
    for (Vertex v = 0; v < graph_.vertex_count(); ++v) {
      if (part_beside(v, 0) == kNoPart) continue;
      mark(v), ++count;
      for (std::size_t kind = 0; kind < kinds_; ++kind)
        units_[kind] += static_cast<double>(weight(v, kind));
    }
    count = std::max(count, 1.0);
    for (double& unit : units_) unit = 1 / std::max(1.0, unit / count);
    scale_ = std::max(1.0, static_cast<double>(state_.volume())) / count;
    // Moves at random make a part's weight wander by the root of its boundary.
    wander_ = std::sqrt(count / request_.part_count);
  }

  void cool() {
    const double tight = schedule_.tight, loose = std::max(tight, schedule_.loose * wander_);
    for (double progress = 0; !control_.stopped();) {
      const Work before = state_.work;
      temperature_ = scale_ * std::lerp(schedule_.hot, schedule_.cold, progress);
      tune_springs(loose * std::pow(tight / loose, progress * progress));
      sweep(schedule_.leaps);
      if (progress == 1) return;
      const double spent = static_cast<double>(state_.work - before) / (1 + schedule_.budget);
      const double step = std::max(spent, 1.0 / schedule_.max_sweeps);
      progress = std::min(1.0, progress + std::min(step, 1.0 / schedule_.min_sweeps));
    }
  }

  void tune_springs(double swing) {
    for (std::size_t kind = 0; kind < kinds_; ++kind)
      stiffness_[kind] = scale_ * std::pow(units_[kind] / swing, 2);
    for (std::size_t i = 0; i < loads_.size(); ++i) {
      Load& load = loads_[i];
      load.shift = load.price / stiffness_[i % kinds_];
      load.shift = std::lerp(load.shift, load.stretch_with(0), schedule_.price_rate);
      load.price = load.shift * stiffness_[i % kinds_];
    }
  }

  // A fine for each unit of excess replaces the springs. Excess then passes freely through full
  // parts, until it meets room.
  void settle() {
    constexpr double kGrowth = 1.5, kForbidding = 1e18, kFrozen = 1e-6;
    fine_ = scale_;
    for (int done = 0; done < schedule_.balancing_sweeps && !is_balanced(); ++done) {
      sweep(schedule_.leaps);
      fine_ *= kGrowth;
    }
    fine_ = kForbidding * scale_, temperature_ = kFrozen * scale_;
    for (int done = 0; done < schedule_.greedy_sweeps; ++done) sweep(0);
  }

  void sweep(double leaps) {
    Work visited = 0;
    for (std::size_t word = 0; word < near_cut_.size(); ++word) {
      if (word % 64 == 0 && control_.stopped()) break;
      for (std::uint64_t left = near_cut_[word]; left; left &= left - 1, ++visited) {
        const auto v = static_cast<Vertex>(64 * word + std::countr_zero(left));
        const std::uint64_t bits = rng_.next();
        if (const Part to = part_beside(v, bits); to != kNoPart)
          propose(v, to, bits);
        else
          near_cut_[word] &= ~(std::uint64_t{1} << v % 64);
        // Any vertex to any part, which is how weight passes between parts that do not touch.
        for (leaps_due_ += leaps; leaps_due_ >= 1; --leaps_due_) leap();
      }
    }
    if (leaps > 0) leap();
    state_.work += 20 + 3 * visited + std::ssize(loads_) + std::ssize(near_cut_) / 4;
    remember_if_best();
  }

  void leap() {
    const Vertex v = rng_.below(graph_.vertex_count());
    const std::uint64_t bits = rng_.next();
    const Part to = SplitMix::scaled(bits, request_.part_count);
    state_.work += 3;
    if (to != state_.part(v) && !(request_.connected && request_.connected->size(to) > 0))
      propose(v, to, bits);
  }

  // That of the first neighbour in another part, from a random one on.
  Part part_beside(Vertex v, std::uint64_t bits) {
    const Arc begin = graph_.first[v], end = graph_.first[v + 1];
    const Part own = state_.part(v);
    Arc a = begin + SplitMix::scaled(bits, end - begin);
    for (Arc seen = 0; seen < end - begin; ++seen, a = a + 1 < end ? a + 1 : begin)
      if (const Part part = state_.part(graph_.head[a]); part != own)
        return state_.work += seen / 2, part;
    state_.work += (end - begin) / 2;
    return kNoPart;
  }

  void propose(Vertex v, Part to, std::uint64_t bits) {
    if (!request_.pinned.empty() && request_.pinned[v] != kNoPart) return;
    const Part from = state_.part(v);
    if (!state_.costs_less(v, to, temperature_ * draw_rise(bits) - penalty(v, from, to))) return;
    if (Partition* const shape = request_.connected) {
      const Work before = shape->work;
      const bool can_leave = shape->convoy(v, schedule_.convoy_work).size() == 1;
      if (can_leave) shape->move(v, to);
      state_.work += shape->work - before;
      if (!can_leave) return;
    }
    state_.move(v, to);
    add_weights(v, from, -1), add_weights(v, to, 1);
    mark(v);
    for (Arc a = graph_.first[v]; a < graph_.first[v + 1]; ++a) mark(graph_.head[a]);
  }

  double penalty(Vertex v, Part from, Part to) const {
    const auto square = [](double x) { return x * x; };
    double sum = 0;
    for (std::size_t kind = 0; kind < kinds_; ++kind) {
      const Load &source = loads_[from * kinds_ + kind], &target = loads_[to * kinds_ + kind];
      const Weight moved = weight(v, kind);
      if (fine_ > 0)
        sum += fine_ * units_[kind] *
               static_cast<double>(source.excess_with(-moved) - source.excess_with(0) +
                                   (target.excess_with(moved) - target.excess_with(0)));
      else
        sum += stiffness_[kind] / 2 *
               (square(source.stretch_with(-moved)) - square(source.stretch_with(0)) +
                square(target.stretch_with(moved)) - square(target.stretch_with(0)));
    }
    return sum;
  }

  Weight weight(Vertex v, std::size_t kind) const {
    return request_.weights.empty() ? 1 : request_.weights[v * kinds_ + kind];
  }
  void add_weights(Vertex v, Part part, int sign) {
    for (std::size_t kind = 0; kind < kinds_; ++kind)
      loads_[part * kinds_ + kind].load += sign * weight(v, kind);
  }
  void mark(Vertex v) { near_cut_[v / 64] |= std::uint64_t{1} << v % 64; }
  bool is_balanced() const {
    return std::ranges::none_of(loads_, [](const Load& load) { return load.excess_with(0); });
  }
  void remember_if_best() {
    if (schedule_.balancing_sweeps && (best_.empty() || state_.volume() <= best_volume_) &&
        is_balanced())
      best_ = state_.parts(), best_volume_ = state_.volume();
  }

  const Request& request_;
  const Schedule& schedule_;
  const Control& control_;
  const GraphView graph_;
  const std::size_t kinds_;
  Connectivity state_;
  SplitMix rng_;
  std::vector<std::uint64_t> near_cut_;  // a bit for each vertex that may be beside another part
  std::vector<Load> loads_;
  std::vector<double> units_, stiffness_;  // for each kind of weight
  double scale_ = 1, wander_ = 1, temperature_ = 0, fine_ = 0, leaps_due_ = 0;
  std::vector<Part> best_;
  Weight best_volume_ = 0;
};

void check(const Request& request) {
  const std::size_t count = request.graph.vertex_count(), limits = request.capacities.size();
  const std::size_t kinds = request.part_count > 0 ? limits / request.part_count : 0;
  const auto is_part = [&](Part part) { return 0 <= part && part < request.part_count; };
  if (count == 0 || kinds == 0 || limits != kinds * request.part_count ||
      request.minimums.size() != limits || request.prices.size() != limits ||
      request.start.size() != count || !std::ranges::all_of(request.start, is_part) ||
      request.hypergraph.nets.count() != request.graph.vertex_count() ||
      (!request.weights.empty() && request.weights.size() != count * kinds) ||
      (!request.pinned.empty() && request.pinned.size() != count) ||
      (request.connected && (request.connected->limits().part_count() != request.part_count ||
                             !std::ranges::equal(request.connected->parts(), request.start))))
    throw std::invalid_argument("the weights, the limits and the start must fit the graph");
}

}  // namespace

Outcome anneal(const Request& request, const Schedule& schedule, std::uint64_t seed,
               const Control& control) {
  check(request);
  return Sweeper(request, schedule, seed, control).run();
}

}  // namespace evencut::volume
