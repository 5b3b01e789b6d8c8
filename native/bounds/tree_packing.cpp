#include "bounds/tree_packing.hpp"

#include <algorithm>
#include <cmath>
#include <future>
#include <utility>

namespace evencut {
namespace {

constexpr std::size_t kMinRoots = 24, kProbes = 8;
constexpr int kMaxCalibrations = 64;
// Steps start to shrink at about this age.
constexpr double kYouth = 10;
// A cheap ball takes at most e to this power times the planned step. A dear one is not worth
// adding.
constexpr double kMaxBoost = 1.5, kMinBoost = -4;
// The step and the rate change by at most this factor a round.
constexpr double kMaxChange = 2;
// The work of a pass over the edges that updates the bound, for each edge.
constexpr Work kBoundWork = 3;

double limited(double factor) { return std::clamp(factor, 1 / kMaxChange, kMaxChange); }

}  // namespace

TreePacking::TreePacking(const Graph& graph, Weight capacity,
                         const TreePackingParameters& parameters, std::uint64_t seed)
    : parameters_(parameters), graph_(graph, capacity), random_(seed), marks_(graph_.edge_count()) {
  for (Weight weight : graph_.edge_weight)
    inverse_weight_.push_back(1 / static_cast<float>(weight));
  workers_.emplace_back(graph_);
}

Work TreePacking::run(Work budget, const Control& control, int threads) {
  if (is_empty()) return 0;
  const Work start = work();
  if (!is_calibrated_) calibrate(control);
  const auto goes_on = [&] { return !control.stopped() && bound() < control.cutoff(); };
  while (is_calibrated_ && work() - start < budget && goes_on()) {
    visit_roots(budget - (work() - start), control, threads);
    const bool is_over = next_turn_ == roots_.size();
    // In a long round, a caller with small budgets still sees progress.
    const Work patience = (is_over ? 8 : 16) * kBoundWork * graph_.edge_count();
    if (work() - work_at_bound_ >= patience || bound() == 0) update_bound();
    if (!is_over) continue;
    end_round();
    move_roots();
    begin_round();
  }
  return work() - start;
}

EdgeLengths TreePacking::lengths_at(std::size_t turn) const {
  return {marks_, static_cast<float>(static_cast<double>(turn) * tick_)};
}

Work TreePacking::work() const {
  Work sum = own_work_;
  for (const Worker& worker : workers_) sum += worker.flow.work();
  return sum;
}

// How much adding a ball should raise its own price.
double TreePacking::planned_rise() const {
  return stride_ * parameters_.step * fineness_ * (1 + parameters_.haste * fineness_ * fineness_);
}

// Scales the first lengths until balls have a price near 1, and sizes the first step.
void TreePacking::calibrate(const Control& control) {
  const EdgeLengths lengths = lengths_at(0);
  BallFlow& flow = workers_[0].flow;
  std::vector<Root> probes;
  add_spread_roots(graph_, kProbes, random_, probes);
  double scale = 0.1 * static_cast<double>(std::ranges::min(graph_.edge_weight));
  double cheapness = 1, sensitivity = 0;
  for (int attempt = 0; attempt < kMaxCalibrations; ++attempt) {
    for (Edge e = 0; e < graph_.edge_count(); ++e)
      lengths.set_length(e, scale * inverse_weight_[e]);
    own_work_ += graph_.edge_count();
    double count = 0, hops = 0;
    cheapness = sensitivity = 0;
    for (const Root& probe : probes) {
      if (control.stopped()) return;
      if (!flow.route(probe.vertex, lengths, 1e-3f, 1, 1)) continue;
      count += 1;
      cheapness += 1 / std::max(1e-4f, flow.price(lengths));
      for (auto [edge, units] : flow.amounts()) {
        const double part = static_cast<double>(units) / static_cast<double>(flow.excess());
        hops += part;
        sensitivity +=
            2 * std::max(0.01f, lengths.level(edge)) * part * part * inverse_weight_[edge];
      }
    }
    cheapness = count > 0 ? cheapness / count : 0.125;
    sensitivity = count > 0 ? sensitivity / count : 1;
    hops_ = count > 0 ? hops / count : 1;
    if (cheapness > 0.9 && cheapness < 1.1) break;
    scale *= cheapness;
  }
  measure_lengths();
  step_ = planned_rise() / sensitivity;
  rate_ = std::max(estimate_, step_);
  is_calibrated_ = true;
  move_roots();
  begin_round();
}

void TreePacking::move_roots() {
  const double wanted = std::max(parameters_.roots_per_edge * cut_edges_,
                                 parameters_.roots_per_part * graph_.parts_filled);
  const auto count =
      std::max(kMinRoots, std::min(static_cast<std::size_t>(wanted), graph_.demand.size()));
  const auto newcomers = static_cast<std::size_t>(std::ceil(parameters_.newcomers * count));
  roots_ = offspring(graph_, std::move(roots_), count - newcomers, parameters_.wander,
                     parameters_.mutation * (1 - fineness_), random_);
  add_spread_roots(graph_, count - std::min(count, roots_.size()), random_, roots_);
}

void TreePacking::begin_round() {
  random_.shuffle(roots_);
  tick_ = step_ / rate_;

  EdgeLoads& loads = workers_[0].loads;
  const double most_added = std::exp(kMaxBoost) * step_ * static_cast<double>(roots_.size());
  const int bits =
      kLoadBits - 1 - std::ilogb(static_cast<double>(loads.total) + most_added * load_units_);
  loads.shift(bits);
  load_units_ = std::ldexp(load_units_, bits);
}

void TreePacking::visit_roots(Work budget, const Control& control, int threads) {
  while (std::ssize(workers_) < threads) workers_.emplace_back(graph_);
  if (!sums_.empty())
    for (Worker& worker : workers_) worker.place.resize(graph_.edge_count());
  std::atomic<std::size_t> next = next_turn_;
  const auto take_turns = [&](Worker& worker) {
    const Work start = worker.flow.work();
    do {
      const std::size_t turn = next.fetch_add(1, std::memory_order_relaxed);
      if (turn >= roots_.size()) return;
      visit(turn, worker);
    } while (worker.flow.work() - start < budget / threads && !control.stopped());
  };
  std::vector<std::future<void>> others;
  for (int i = 1; i < threads; ++i)
    others.push_back(std::async(std::launch::async, take_turns, std::ref(workers_[i])));
  take_turns(workers_[0]);
  for (std::future<void>& other : others) other.get();
  const std::size_t end = std::min(next.load(), roots_.size());
  visits_ += static_cast<std::int64_t>(end - std::exchange(next_turn_, end));
}

// Adds the root's ball, the more of it the cheaper it is, and lengthens the edges that it uses.
void TreePacking::visit(std::size_t turn, Worker& worker) {
  const EdgeLengths lengths = lengths_at(turn);
  Root& root = roots_[turn];
  BallFlow& flow = worker.flow;
  const auto temperature =
      std::max(1e-8f, static_cast<float>(parameters_.temperature * fineness_ / hops_));
  const auto reach = static_cast<float>(1 - parameters_.shortfall * fineness_);
  root.fitness = 0;
  FlowSum* const sum = sums_.empty() ? nullptr : &sums_[root.sum];
  if (!sum || sum->core.vertices.empty()) {
    if (!flow.route(root.vertex, lengths, temperature, reach, root.reach)) return;
    if (sum) sum->core = flow.core(lengths);
  }
  if (sum && !flow.route_for_sum(sum->core, lengths, temperature, reach)) return;
  const double price = flow.price(lengths);
  const double boost = (1 - price) / (parameters_.tolerance * fineness_);
  root.fitness = static_cast<float>(std::exp(std::min(kMaxBoost, parameters_.selection * boost)));
  if (boost < kMinBoost) return;

  const double weight = std::exp(std::min(kMaxBoost, boost));
  const auto excess = static_cast<double>(flow.excess());
  const double per_unit = weight * step_ / excess;
  if (sum) {
    sum->add(flow, emphasis_ * per_unit, worker.place);
  } else {
    worker.loads.add(flow, static_cast<std::int64_t>(per_unit * load_units_));
  }
  float rise = 0, hops = 0;
  for (auto [edge, units] : flow.amounts()) {
    const auto amount = static_cast<float>(units);
    const float before = lengths.level(edge);
    const float after =
        std::min(1.0f, before + static_cast<float>(per_unit) * amount * inverse_weight_[edge]);
    lengths.set_level(edge, after);
    rise += (after * after - before * before) * amount;
    hops += amount;
  }
  worker.tally.weight += weight;
  worker.tally.price += weight * price;
  worker.tally.rise += rise / excess;
  worker.tally.hops += weight * hops / excess;
}

void TreePacking::end_round() {
  Tally sum;
  for (Worker& worker : workers_) {
    const Tally tally = std::exchange(worker.tally, {});
    sum = {sum.weight + tally.weight, sum.price + tally.price, sum.rise + tally.rise,
           sum.hops + tally.hops};
    if (&worker != &workers_[0]) workers_[0].loads.take(worker.loads);
  }
  const auto count = static_cast<double>(roots_.size());
  restart_clock();
  measure_lengths();

  double fitness = 0;
  for (const Root& root : roots_) fitness += root.fitness;
  // Most newcomers fail, which says nothing about the rate.
  rate_ *= limited(fitness / count / (1 - parameters_.newcomers / 2));
  if (sum.weight > 0) {
    hops_ = sum.hops / sum.weight;
    const double rise = std::max(1e-12, sum.rise / sum.weight);
    step_ *= limited(planned_rise() / rise);
  }
  // The levels must not sink by more than their range in a round.
  rate_ = std::clamp(rate_, 1e-3, 1e20);
  step_ = std::clamp(step_, 1e-9 * rate_, rate_ / count);

  const double span = count / std::max(1.0, cut_edges_);
  age_ += span;
  fineness_ = std::sqrt(kYouth / (age_ + kYouth));
  load_units_ /= 1 - std::min(0.5, parameters_.fading * span / (age_ + kYouth));
}

void TreePacking::restart_clock() {
  const EdgeLengths now = lengths_at(std::exchange(next_turn_, 0)), first = lengths_at(0);
  for (Edge e = 0; e < graph_.edge_count(); ++e) first.set_level(e, now.level(e));
}

void TreePacking::measure_lengths() {
  const EdgeLengths lengths = lengths_at(0);
  double squares = 0;
  estimate_ = 0;
  for (Edge e = 0; e < graph_.edge_count(); ++e) {
    const auto weight = static_cast<double>(graph_.edge_weight[e]);
    estimate_ += weight * lengths.length(e);
    squares += weight * weight * lengths.length(e);
  }
  cut_edges_ = squares > 0 ? estimate_ * estimate_ / squares : 0;
  own_work_ += graph_.edge_count() / 2;
}

void TreePacking::update_bound() {
  for (std::size_t i = 1; i < workers_.size(); ++i) workers_[0].loads.take(workers_[i].loads);
  const LoadBound found = bound_of(workers_[0].loads, graph_.edge_weight);
  if (found.whole >= best_.whole && found.fractional > best_.fractional) best_ = found;
  own_work_ += kBoundWork * graph_.edge_count();
  work_at_bound_ = work();
}

std::vector<float> TreePacking::lengths() const {
  const EdgeLengths now = lengths_at(next_turn_);
  std::vector<float> by_arc;
  for (Edge e : graph_.edge_of)
    by_arc.push_back(e == PackingGraph::kLeftOut ? 0 : std::min(1.0f, now.length(e)));
  return by_arc;
}

}  // namespace evencut
