// Makes a short proof of the tree packing's bound. Its millions of balls are not kept, but once the
// lengths are good, a few fixed roots do as well, and the flows of each can be summed.
#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "bounds/tree_packing.hpp"

namespace evencut {
namespace {

// Proving this fraction of the bound is enough, unless it has reached the cutoff.
constexpr double kEnough = 0.995;
// The first attempt has this many rounds and one set of roots. Each further one is longer by the
// first factor, and has more sets by the second.
constexpr double kFirstRounds = 24;
constexpr int kRoundGrowth = 4, kEpochGrowth = 8;
// A sum of flows has about one amount for this much of a ball's work.
constexpr double kWorkPerEntry = 4;

}  // namespace

PackingFlows TreePacking::flows(const Graph& graph, Work budget, std::int64_t max_entries,
                                const Control& control, int threads) {
  if (graph.head.size() != graph_.edge_of.size() || graph.first.size() != graph_.place.size() + 1)
    throw std::invalid_argument("the packing is of another graph");
  PackingFlows best;
  if (bound() == 0) return best;
  const Work start = work();
  const double ball_work = static_cast<double>(start) / static_cast<double>(visits_);
  const double max_sums =
      std::max(1.0, kWorkPerEntry * static_cast<double>(max_entries) / ball_work);
  const double roots = std::min(max_sums, static_cast<double>(roots_.size()));
  double planned = kFirstRounds * roots * ball_work, epochs = 1;
  const double enough = (bound() < control.cutoff() ? kEnough : 1) * static_cast<double>(bound());
  while (static_cast<double>(best.bound) < enough) {
    const auto left = static_cast<double>(budget - (work() - start));
    if (left <= 0 || control.stopped()) break;
    const bool is_last = left < (1 + kRoundGrowth / 2) * planned;
    std::vector<FlowSum> sums =
        record(static_cast<Work>(is_last ? left : planned),
               static_cast<int>(std::min(is_last && epochs > 1 ? epochs * left / planned : epochs,
                                         max_sums / roots)),
               static_cast<std::size_t>(roots), control, threads);
    PackingFlows attempt = rounded_flows(graph, graph_, std::move(sums));
    if (attempt.bound > best.bound) best = std::move(attempt);
    if (is_last) break;
    planned *= kRoundGrowth;
    epochs *= kEpochGrowth;
  }
  return best;
}

// The roots and their cores stay fixed for an epoch.
std::vector<FlowSum> TreePacking::record(Work budget, int epochs, std::size_t max_roots,
                                         const Control& control, int threads) {
  std::vector<FlowSum> sums;
  const Work start = work();
  stride_ = std::max(1.0, std::sqrt(static_cast<double>(start) / static_cast<double>(budget)));
  Work done = 0, round = 0;
  restart_clock();
  for (int epoch = 0; done < budget && !control.stopped();) {
    const double progress = static_cast<double>(done) / static_cast<double>(budget);
    if (progress * epochs >= epoch) {
      if (epoch++ > 0) move_roots();
      if (roots_.size() > max_roots) {
        random_.shuffle(roots_);
        roots_.resize(max_roots);
      }
      for (Root& root : roots_) {
        root.sum = static_cast<std::int32_t>(sums.size());
        sums.emplace_back(root.vertex);
      }
    }
    // Loads are uneven by the change in the lengths between the first round and the last. With
    // little emphasis on either end, the noise in that change averages out.
    const double middle = progress + 0.5 * static_cast<double>(round) / static_cast<double>(budget);
    emphasis_ = std::max(0.02, middle * (1 - middle));
    begin_round();
    sums_ = sums;
    visit_roots(budget - done, control, threads);
    sums_ = {};
    if (next_turn_ == roots_.size()) end_round();
    round = work() - start - done;
    done += round;
  }
  stride_ = 1;
  restart_clock();
  move_roots();
  begin_round();
  return sums;
}

}  // namespace evencut
