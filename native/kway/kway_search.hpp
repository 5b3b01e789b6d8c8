// Depth-first branch and bound for any number of parts. The simplex relaxation bounds each node,
// and its reduced costs contract the graph for the nodes below. See docs/many-parts.md.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "core/control.hpp"
#include "core/graph.hpp"
#include "kway/domains.hpp"
#include "kway/parameters.hpp"
#include "kway/relaxation.hpp"

namespace evencut {

// Its interface is that of BisectionSearch.
class KwaySearch {
 public:
  // `links` has the same vertices, and the edges that hold a piece together.
  KwaySearch(const Graph& graph, const Graph& links, KwayRules rules, Weight target,
             std::vector<PartDecision> decisions, const KwayParameters& parameters);

  std::optional<std::vector<Part>> run(Work budget, const Control& control);
  std::optional<std::vector<PartDecision>> split();
  // Lists of decisions that together cover all that is still open, the deepest first.
  std::vector<std::vector<PartDecision>> open_branches() const;

  bool finished() const { return finished_; }
  double open_fraction() const;
  Work work() const { return work_ + domains_.work(); }
  std::int64_t nodes() const { return nodes_; }

 private:
  enum class Node { kClosed, kOpen, kImproved };

  // What a node hands to those below it.
  struct Inheritance {
    Relaxation relaxation;
    std::vector<Vertex> leader;  // vertices of its quotient that share a part have the same
  };

  struct Branch {
    PartDecision decision;
    bool sibling_open, opens_part;
    std::vector<Part> alike;  // the parts that its second branch keeps the vertex out of
    double first_fraction;    // of its tree, as a guess
    std::size_t change_count;
    // Empty where the memory for it is lacking.
    std::shared_ptr<const Inheritance> inheritance;
    std::size_t bytes;  // of the inheritances down to here
  };

  Node evaluate(Weight cutoff, const Control& control);
  void start_afresh(Weight cutoff, const Control& control);
  Vertex free_group_count() const;
  bool accept(const std::vector<Part>& part, Weight cutoff);

  bool is_between_parts() const;
  void branch(Vertex v);
  void backtrack();
  // The decisions down to that depth, and then those of the second branch there, if there is one.
  std::vector<PartDecision> decisions_to(std::size_t depth) const;

  const Graph& graph_;
  const KwayParameters parameters_;
  Weight target_, cut_step_ = 0;  // every cut is a multiple of the step
  std::vector<PartDecision> decisions_;
  Domains domains_;
  std::shared_ptr<const Inheritance> root_, current_;
  std::vector<Branch> path_;
  Vertex chosen_ = -1;
  std::vector<Part> found_;
  bool finished_ = false;
  Work work_ = 0;
  std::int64_t nodes_ = 0;
};

}  // namespace evencut
