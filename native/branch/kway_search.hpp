// Depth-first branch and bound for any number of parts. A cut is half the sum of the parts'
// boundaries, and a priced flow bounds each boundary. See docs/many-parts.md.
#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <utility>
#include <vector>

#include "core/control.hpp"
#include "core/graph.hpp"
#include "flow/boundary_bound.hpp"

namespace evencut {

using Part = std::int32_t;

// (v, p) puts v into part p, and (v, ~p) keeps it out. Parts are twins if they have equal limits,
// no pin or decision puts a vertex into them, and decisions keep the same vertices out of them.
using PartDecision = std::pair<Vertex, std::int32_t>;

struct PartRules {
  std::vector<Weight> least, most;
  std::vector<std::pair<Vertex, Part>> pins;  // they may contradict each other
  bool connected = false;
  std::int32_t components = -1;  // any number, if negative
};

// Its interface is that of BisectionSearch.
class KwaySearch {
 public:
  // `links` has the same vertices, and the edges that hold a piece together.
  KwaySearch(const Graph& graph, const Graph& links, PartRules rules, Weight target,
             std::vector<PartDecision> decisions);

  std::optional<std::vector<Part>> run(Work budget, const Control& control);
  std::optional<std::vector<PartDecision>> split();
  // Lists of decisions that together cover all that is still open, the deepest first.
  std::vector<std::vector<PartDecision>> open_branches() const;

  bool finished() const { return finished_; }
  double open_fraction() const;
  Work work() const;
  std::int64_t nodes() const { return nodes_; }

 private:
  enum class Node { kClosed, kOpen, kImproved };
  static constexpr Part kUnplaced = -1;

  struct Branch {
    PartDecision decision;
    bool sibling_open, opens_part;
    std::vector<Part> twins;  // that its second branch keeps the vertex out of
    double first_fraction;    // of its tree, as a guess
    std::size_t trail_size;
  };

  // The vertex left that part's domain, or was placed in it.
  struct Change {
    Vertex vertex;
    Part part;
    bool placed;
  };

  Node evaluate(Weight cutoff, const Control& control);
  bool propagate(Weight cutoff);
  void force_by_weight();
  void force_by_reach(Part part);
  bool force_by_bounds(Weight cutoff, const Control& control);
  bool accept(Weight cutoff);

  Vertex choose_vertex();
  void branch();
  void backtrack();
  void find_twins();
  // The decisions down to that depth, and then those of the second branch there, if there is one.
  std::vector<PartDecision> decisions_to(std::size_t depth) const;
  void place(Vertex v, Part part);
  void exclude(Vertex v, Part part);
  void exclude_with_twins(Vertex v, Part part);

  Part part_count() const { return static_cast<Part>(bounds_.size()); }
  bool allows(Vertex v, Part part) const { return bounds_[part].side(v) != 0; }
  // Of its twins, the first stands for all.
  bool is_leader(Part part) const;
  std::vector<Part> twins_of(Part part) const;  // with itself
  std::int32_t twin_count(Part part) const;

  const Graph &graph_, &links_;
  PartRules rules_;
  Weight target_;
  std::vector<PartDecision> decisions_;
  std::deque<BoundaryBound> bounds_;
  std::vector<std::vector<Part>> alike_;  // the parts that were twins at the root
  std::vector<std::size_t> kind_;
  std::vector<std::int32_t> choices_;
  std::vector<char> opened_;
  std::vector<Part> part_;
  std::vector<Weight> load_, possible_load_;
  std::vector<Change> trail_;
  std::size_t propagated_ = 0;
  std::vector<Branch> path_;
  std::vector<Vertex> queue_;
  std::vector<std::int32_t> distance_;
  bool failed_ = false, finished_ = false;
  Work own_work_ = 0;
  std::int64_t nodes_ = 0;
};

}  // namespace evencut
