// The simplex relaxation in terms of the searched graph, for a caller that branches by itself.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "kway/relaxation.hpp"

namespace evencut {

class UncontractedRelaxation {
 public:
  // Every vertex spread evenly, and no flow.
  UncontractedRelaxation(const Graph& graph, std::vector<Weight> least, std::vector<Weight> most,
                         Weight cutoff, const KwayParameters& parameters);

  // Starts from this one. `allowed` has a flag for each vertex and part. Every vertex needs a part,
  // and one that had a single part here must keep it.
  UncontractedRelaxation solved(std::span<const std::uint8_t> allowed, Weight threshold,
                                const Control& control) const;

  // The search's choice. `allowed` is within what this was solved for, and leaves a vertex free.
  Vertex branching_vertex(std::span<const std::uint8_t> allowed, Weight threshold, bool connected);

  Work work() const { return work_; }
  // For each vertex and part.
  std::vector<double> memberships() const;
  // For each part, in edge weight for each unit of vertex weight.
  std::vector<double> prices() const;
  // For each arc and part, in edge weight towards the arc's head.
  std::vector<double> flows() const;

 private:
  Domains domains_of(std::span<const std::uint8_t> allowed) const;
  Part part_count() const { return static_cast<Part>(rules_.most.size()); }

  std::shared_ptr<const Graph> graph_;
  KwayRules rules_;
  KwayParameters parameters_;
  std::shared_ptr<const Relaxation> relaxation_;
  Work work_ = 0;
};

}  // namespace evencut
