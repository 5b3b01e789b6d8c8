// A lower bound on the cut of any partition whose parts weigh at most a capacity.
// docs/tree-packing.md has the inequality and the algorithm.
#pragma once

#include <atomic>
#include <cstdint>
#include <deque>
#include <span>
#include <vector>

#include "bounds/tree_packing_flow.hpp"
#include "bounds/tree_packing_graph.hpp"
#include "bounds/tree_packing_loads.hpp"
#include "bounds/tree_packing_roots.hpp"
#include "bounds/tree_packing_sums.hpp"
#include "core/control.hpp"
#include "core/random.hpp"

namespace evencut {

// Documented, with their values, in evencut/bounds/tree_packing_parameters.py.
struct TreePackingParameters {
  double step, temperature, shortfall, tolerance, selection, roots_per_edge, roots_per_part, wander,
      mutation, newcomers, fading, haste;
};

class TreePacking {
 public:
  // Keeps no reference to the graph.
  TreePacking(const Graph& graph, Weight capacity, const TreePackingParameters& parameters,
              std::uint64_t seed);
  TreePacking(const TreePacking&) = delete;  // the workers refer to its graph

  // Works for about the budget, summed over the threads, or until the bound reaches the control's
  // cutoff. Returns the work done. Repeatable on one thread.
  Work run(Work budget, const Control& control, int threads = 1);

  // Works on for at most about the budget, and returns flows that prove nearly the bound. They have
  // at most about `max_entries` amounts. The graph is the one that it was made from.
  PackingFlows flows(const Graph& graph, Work budget, std::int64_t max_entries,
                     const Control& control, int threads = 1);

  // Whether every component fits into a part, so that there is nothing to pack.
  bool is_empty() const { return graph_.vertex_count() == 0; }
  // The best so far.
  Weight bound() const { return best_.whole; }
  // The same before it is rounded up.
  double fractional_bound() const { return best_.fractional; }

  // By arc, from 0 to 1: how far the relaxation cuts the edge.
  std::vector<float> lengths() const;
  // The cost of those lengths: a guess at where the bound is heading, usually a little high.
  double estimate() const { return estimate_; }
  // The balls so far for each edge that the relaxation cuts. The error falls as its square root.
  double age() const { return age_; }

 private:
  // Sums over the balls of a round, each weighted by its size relative to the planned step.
  struct Tally {
    double weight = 0, price = 0, rise = 0, hops = 0;
  };
  struct alignas(64) Worker {
    explicit Worker(const PackingGraph& graph) : flow(graph), loads(graph.edge_count()) {}
    BallFlow flow;
    EdgeLoads loads;
    Tally tally;
    std::vector<std::int32_t> place;  // scratch for the sums
  };

  EdgeLengths lengths_at(std::size_t turn) const;
  Work work() const;
  double planned_rise() const;
  void calibrate(const Control& control);
  void move_roots();
  void begin_round();
  void visit_roots(Work budget, const Control& control, int threads);
  void visit(std::size_t turn, Worker& worker);
  void end_round();
  void restart_clock();
  void measure_lengths();
  void update_bound();
  std::vector<FlowSum> record(Work budget, int epochs, std::size_t max_roots,
                              const Control& control, int threads);

  const TreePackingParameters parameters_;
  const PackingGraph graph_;
  Random random_;
  mutable std::vector<std::atomic<float>> marks_;
  std::vector<float> inverse_weight_;
  std::deque<Worker> workers_;
  LoadBound best_;

  std::vector<Root> roots_;  // of this round, in the order of their turns
  std::span<FlowSum> sums_;  // while recording, one for each root
  double emphasis_ = 0;      // of this round in those sums
  double stride_ = 1;        // lengthens the steps, so that a short recording is enough
  std::size_t next_turn_ = 0;
  bool is_calibrated_ = false;
  double age_ = 0;
  double estimate_ = 0;
  double cut_edges_ = 0;   // the estimate, in edges of its typical weight
  double step_ = 0;        // the flow of a ball at price 1, in edge weight
  double rate_ = 0;        // the flow that is sent while the levels sink by 1
  double hops_ = 1;        // the mean number of edges on a flow's paths
  double load_units_ = 1;  // of one unit of flow; it grows, so that old flow fades
  // Fixed for a round.
  double fineness_ = 1, tick_ = 0;
  std::int64_t visits_ = 0;
  Work own_work_ = 0, work_at_bound_ = 0;
};

}  // namespace evencut
