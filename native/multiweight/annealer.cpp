#include "multiweight/annealer.hpp"

#include <array>
#include <cmath>
#include <limits>

#include "multiweight/connectivity.hpp"

namespace evencut::multiweight {
namespace {

constexpr Work kMaxCheckedArcs = 400;  // to see that a move leaves a part connected

// One limit's penalty, in the part's own units of weight.
struct Tension {
  static double squared(double x) { return x > 0 ? x * x : 0; }
  double energy(double added) const { return squared(over + added) + squared(under - added); }
  double stretch() const { return std::max(over, 0.0) - std::max(under, 0.0); }

  double over, under;
};

class Annealer {
 public:
  Annealer(Split& split, std::vector<double>& prices, bool connected, Context& context)
      : split_(split),
        layer_(*split.layer),
        limits_(split.limits),
        prices_(prices),
        context_(context),
        tuning_(context.tuning.annealing),
        typical_(layer_, split.boundary, tuning_.dense_degree),
        leaps_(context.parameters.has_hubs && !connected),
        stiffness_(layer_.kinds),
        lowest_(layer_.kinds),
        tensions_(prices.size()),
        loss_(layer_.vertex_count, -std::numeric_limits<float>::infinity()) {
    if (connected) strays_.emplace(split);
    for (std::size_t i = 0; i < draws_.size(); ++i)
      draws_[i] = -std::log((static_cast<float>(i) + 0.5f) / static_cast<float>(draws_.size()));
  }

  void run(double budget, bool is_last) {
    constexpr double kFrozen = 1e-3, kQuenching = 0.75;
    double size = 0, cut = 0;
    for (Vertex v : split_.boundary) size += 4 + layer_.degree(v);
    const auto count =
        static_cast<int>(std::clamp<double>(budget / size, tuning_.min_sweeps, tuning_.max_sweeps));
    for (std::size_t i = 0, step = 1 + split_.boundary.size() / 256; i < split_.boundary.size();
         i += step) {
      split_.count_ties(split_.boundary[i]);
      for (Part part : split_.touched) cut += 0.5 * static_cast<double>(split_.ties[part]) * step;
    }
    double damping = 1, rise = 0;
    for (int done = 0; done < count && !context_.gives_up_on(size); ++done) {
      if (context_.control.stopped()) done = std::max(done, count - 3);
      const double progress = done / (count - 1.0);
      set_tensions(is_last ? std::pow(tuning_.tightening, progress * progress) : 1);
      if (!strays_ && !leaps_ && done % 8 == 4) list_pressed_parts();
      const double heat =
          done == count - 1 ? kFrozen : damping * std::lerp(tuning_.hot, tuning_.cold, progress);
      const double change = sweep(heat * typical_.edge_weight);
      // Some graphs melt at a heat that suits others.
      if ((rise += change) > tuning_.max_rise * (1 - progress) * cut && change > 0)
        damping *= kQuenching;
    }
  }

 private:
  void set_tensions(double tightness) {
    const double boundary = static_cast<double>(split_.boundary.size()) / limits_.count();
    for (int kind = 0; kind < layer_.kinds; ++kind) {
      const double unit = typical_.units[kind];
      double sum = 0, squares = 0;
      for (std::size_t at = kind; at < prices_.size(); at += layer_.kinds) {
        const double excess = static_cast<double>(limits_.violation(at, split_.loads[at])) * unit;
        sum += excess, squares += excess * excess;
      }
      // A load wanders by the root of the boundary. A penalty that pulled harder than the edges
      // hold would tear that apart.
      const double swing = std::max(tuning_.min_swing,
                                    tuning_.swing * std::sqrt(boundary * typical_.presence[kind]));
      const double give =
          std::max(swing * swing / tightness, squares / std::max(sum, 1e-9) / tuning_.max_force);
      const double stiffness = stiffness_[kind] = typical_.edge_weight * unit * unit / give;
      const double max_shift = tuning_.max_price * give / unit;
      lowest_[kind] = 0;
      for (std::size_t at = kind; at < prices_.size(); at += layer_.kinds) {
        const Weight load = split_.loads[at], minimum = limits_.minimums[at];
        const auto shifted = [&](double shift) {
          return Tension{static_cast<double>(load - limits_.capacities[at]) + shift,
                         minimum ? static_cast<double>(minimum - load) - shift : -0x1p100};
        };
        const double before = prices_[at] / stiffness;
        const double shift =
            std::clamp(std::lerp(before, shifted(before).stretch(), tuning_.price_rate), -max_shift,
                       max_shift);
        prices_[at] = shift * stiffness;
        tensions_[at] = shifted(shift);
        lowest_[kind] = std::min(lowest_[kind], tensions_[at].stretch());
      }
    }
    context_.work += 4 * std::ssize(prices_);
  }

  // What they must give up may have no boundary at all.
  void list_pressed_parts() {
    std::vector<std::uint8_t> is_pressed(limits_.count());
    for (std::size_t at = 0; at < prices_.size(); ++at)
      is_pressed[at / layer_.kinds] |=
          prices_[at] > typical_.edge_weight * typical_.units[at % layer_.kinds] / 2 &&
          split_.loads[at] > limits_.capacities[at];
    if (std::ranges::max(is_pressed) == 0) return;
    for (Vertex v = 0; v < layer_.vertex_count; ++v)
      if (is_pressed[split_.parts[v]]) split_.list(v);
    context_.work += layer_.vertex_count;
  }

  double penalty_of(const Weight* row, Part part, double sign) const {
    const Tension* const tensions = &tensions_[limits_.row(part)];
    double sum = 0;
    for (int kind = 0; kind < layer_.kinds; ++kind)
      if (row[kind])
        sum += stiffness_[kind] * (tensions[kind].energy(sign * static_cast<double>(row[kind])) -
                                   tensions[kind].energy(0));
    return sum / 2;
  }

  // No move of the vertex lowers the penalties by much more.
  double pull_on(const Weight* row, Part part) const {
    const Tension* const tensions = &tensions_[limits_.row(part)];
    double sum = 0;
    for (int kind = 0; kind < layer_.kinds; ++kind)
      sum += stiffness_[kind] * static_cast<double>(row[kind]) *
             (tensions[kind].stretch() - lowest_[kind]);
    return sum;
  }

  // Returns by how much the cut rose.
  double sweep(double temperature) {
    std::vector<Vertex>& boundary = split_.boundary;
    const std::size_t due = boundary.size();
    std::size_t kept = 0;
    rise_ = 0;
    for (std::size_t i = 0; i < due; ++i) {
      const Vertex v = boundary[i], ahead = boundary[std::min(i + 8, due - 1)];
      prefetch(layer_.row(ahead)), prefetch(&loss_[ahead]), prefetch(&split_.parts[ahead]);
      prefetch(layer_.first + ahead);
      prefetch(layer_.head + layer_.first[boundary[std::min(i + 4, due - 1)]]);
      const std::uint64_t bits = context_.rng.next();
      const double allowance = temperature * draws_[bits % draws_.size()];
      const bool may_move = layer_.pin(v) == kNoPart &&
                            loss_[v] < allowance + pull_on(layer_.row(v), split_.parts[v]);
      if (!may_move || try_to_move(v, allowance, temperature / 100, bits))
        boundary[kept++] = v;
      else
        split_.is_listed[v] = false;
    }
    boundary.erase(boundary.begin() + kept, boundary.begin() + due);
    context_.work += 2 * static_cast<Work>(due);
    return rise_;
  }

  // To the best part, if that costs less than the allowance. Returns whether v stays listed.
  bool try_to_move(Vertex v, double allowance, double jitter, std::uint64_t bits) {
    const Part from = split_.parts[v];
    const Weight* const row = layer_.row(v);
    const auto inside = static_cast<double>(split_.count_ties(v));
    context_.work += 8 + layer_.degree(v);
    double best = inside + penalty_of(row, from, -1) - allowance, strongest = 0;
    // Where all neighbours are full, prices rise until it pays to start a piece of a far part.
    const bool is_pressed = !strays_ && best < inside / 2;
    if (leaps_ || (is_pressed && best < 0))
      split_.touch(v, SplitMix::scaled(bits, limits_.count()));
    double attraction = 0;
    for (int kind = 0; kind < layer_.kinds; ++kind)
      attraction -= stiffness_[kind] * lowest_[kind] * static_cast<double>(row[kind]);
    Part to = from;
    for (Part part : split_.touched) {
      const auto tie = static_cast<double>(split_.ties[part]);
      strongest = std::max(strongest, tie);
      const double value = tie + jitter * static_cast<int>(bits >> (10 + part % 32) & 3);
      if (value + attraction <= best) continue;
      if (const double net = value - penalty_of(row, part, 1); net > best) best = net, to = part;
    }
    loss_[v] = static_cast<float>(inside - strongest);
    if (to == from) return leaps_ || is_pressed || !split_.touched.empty();
    if (split_.sizes[from] == 1) return true;
    if (strays_ &&
        !(strays_->find(v, kMaxCheckedArcs, context_.work) && strays_->vertices().empty()))
      return true;
    const auto tie = static_cast<double>(split_.ties[to]);
    rise_ += inside - tie;
    loss_[v] =
        static_cast<float>(tie - std::max(inside, split_.touched.size() > 1 ? strongest : 0));
    move(v, from, to);
    return true;
  }

  void move(Vertex v, Part from, Part to) {
    split_.move(v, to);
    for (int kind = 0; kind < layer_.kinds; ++kind) {
      const auto amount = static_cast<double>(layer_.row(v)[kind]);
      Tension &left = tensions_[limits_.row(from) + kind], &met = tensions_[limits_.row(to) + kind];
      left.over -= amount, left.under += amount, met.over += amount, met.under -= amount;
    }
    layer_.for_neighbours(v, [&](Vertex u, EdgeWeight weight) {
      loss_[u] -= split_.parts[u] == to ? 0 : 2 * static_cast<float>(weight);
    });
    context_.work += 2 * layer_.degree(v);
  }

  Split& split_;
  const Layer& layer_;
  const Limits& limits_;
  std::vector<double>& prices_;
  Context& context_;
  const AnnealingParameters& tuning_;
  const Typical typical_;
  const bool leaps_;  // around hubs, a leaf may have to go to a part that it has no edge to
  std::vector<double> stiffness_, lowest_;  // for each kind; the second is the least stretch
  std::vector<Tension> tensions_;
  std::vector<float> loss_;       // no move of the vertex raises the cut by less
  std::array<float, 512> draws_;  // quantiles of the exponential distribution
  std::optional<Strays> strays_;
  double rise_ = 0;
};

bool keeps_limits(const Split& split, Vertex v, Part part, int sign) {
  for (int kind = 0; kind < split.limits.kinds; ++kind) {
    const std::size_t at = split.limits.row(part) + kind;
    const Weight load = split.loads[at], after = load + sign * split.layer->row(v)[kind];
    if (split.limits.violation(at, after) > split.limits.violation(at, load)) return false;
  }
  return true;
}

}  // namespace

void anneal(Split& split, std::vector<double>& prices, double budget, bool is_last, bool connected,
            Context& context) {
  if (context.gives_up_on(split.layer->vertex_count)) return;
  if (connected || !context.parameters.has_hubs) split.trim_boundary();
  if (!split.boundary.empty()) Annealer(split, prices, connected, context).run(budget, is_last);
}

void descend(Split& split, bool connected, Context& context) {
  constexpr int kSweeps = 2;
  std::optional<Strays> strays;
  if (connected) strays.emplace(split);
  for (int sweep = 0; sweep < kSweeps && !context.control.stopped(); ++sweep) {
    for (std::size_t i = 0; i < split.boundary.size(); ++i) {
      const Vertex v = split.boundary[i];
      const Part from = split.parts[v];
      if (split.layer->pin(v) != kNoPart || split.sizes[from] == 1) continue;
      Weight best = split.count_ties(v);
      context.work += 4 + split.layer->degree(v);
      Part to = from;
      for (Part part : split.touched)
        if (split.ties[part] >= best && keeps_limits(split, v, part, 1))
          best = split.ties[to = part];
      if (to == from || !keeps_limits(split, v, from, -1)) continue;
      if (!strays || (strays->find(v, kMaxCheckedArcs, context.work) && strays->vertices().empty()))
        split.move(v, to);
    }
  }
}

}  // namespace evencut::multiweight
