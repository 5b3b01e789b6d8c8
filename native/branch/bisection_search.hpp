// Depth-first branch and bound for a bisection below a cutoff. It can pause, resume and hand
// open branches to other searches.
#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "branch/branching.hpp"
#include "branch/proof_trace.hpp"
#include "core/control.hpp"
#include "core/graph.hpp"
#include "flow/packing_bound.hpp"

namespace evencut {

using Decision = std::pair<Vertex, Side>;

class BisectionSearch {
 public:
  // Covers the bisections that agree with `decisions` and cut less than `target`. Unless
  // `components` is negative, they must also leave that many; the bounds make no use of that.
  BisectionSearch(const Graph& graph, Capacities capacities, Weight target,
                  std::vector<Decision> decisions, std::int32_t components = -1);

  // Before the first run: writes a proof from now on, with these numbers for the vertices.
  void start_trace(std::vector<Vertex> label);
  // The steps since the last call. The proofs of the branches that were given up must follow the
  // last step, the latest first.
  std::vector<std::uint8_t> take_trace() { return trace_.value().take(); }

  // Goes on until it is finished, finds a better bisection, is stopped or has spent the budget.
  // The control's cutoff counts where it is below the target.
  std::optional<std::vector<Side>> run(Work budget, const Control& control);

  // Gives up the open branch nearest to the root, as the decisions that lead to it.
  std::optional<std::vector<Decision>> split();

  // The decisions that lead to each branch that is still open, the current one first.
  std::vector<std::vector<Decision>> open_branches() const;

  // Nothing that it still covers is below the target, the cutoff and its last bisection.
  bool finished() const { return finished_; }
  // The share of the tree that is still open, if each branch counts half of its parent.
  double open_fraction() const;
  Work work() const { return own_work_ + bound_.network().work(); }
  std::int64_t nodes() const { return nodes_; }

 private:
  enum class Node { kClosed, kOpen, kImproved };

  struct Branch {
    Decision decision;
    bool sibling_open;
    std::size_t trail_size;
  };

  Node evaluate(Weight cutoff, const Control& control);
  void force_by_heavy_arcs(Weight cutoff);
  bool force_by_weight();
  bool force_by_reach();
  bool force_by_bound(Weight cutoff);
  bool accept(std::vector<Side> sides, Weight cutoff);
  void branch();
  void backtrack();
  void assign(Vertex v, Side side);
  std::span<const Vertex> assigned_since(std::size_t count) const {
    return std::span(trail_).subspan(count);
  }
  bool is_free(Vertex v) const { return bound_.network().side(v) == kFree; }

  const Graph& graph_;
  Capacities capacities_;
  Weight target_, heaviest_vertex_ = 0;
  std::int32_t components_;
  bool sides_are_connected_;
  std::optional<Vertex> stray_vertex_;  // where the last candidate fell into pieces
  std::vector<Decision> decisions_;
  PackingBound bound_;
  BranchingRule rule_;
  std::array<Weight, 2> load_{};
  std::vector<Vertex> trail_;
  std::size_t propagated_ = 0;  // the start of the trail whose heavy arcs have been followed
  std::vector<Branch> path_;
  std::vector<PackingBound::Snapshot> snapshots_;
  std::size_t max_snapshots_;
  std::vector<Side> found_;
  std::optional<ProofTrace> trace_;
  bool finished_ = false;
  Work own_work_ = 0;
  std::int64_t nodes_ = 0;
};

}  // namespace evencut
