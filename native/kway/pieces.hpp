// The connected pieces into which a partition falls.
#pragma once

#include <vector>

#include "core/graph.hpp"
#include "kway/domains.hpp"

namespace evencut {

class Pieces {
 public:
  Pieces(const Graph& links, const std::vector<Part>& part);

  Vertex count() const { return static_cast<Vertex>(weight_.size()); }
  // Whether no part has two pieces.
  bool are_whole_parts() const;

  // Vertices whose placement would help to rule out this partition, if a part has several pieces.
  // These are a part's two heaviest pieces until each holds a placed vertex, and then the
  // shortest way through the part's domain that could still join them.
  std::vector<Vertex> suspects(const Domains& domains) const;

 private:
  void add_joining_path(Vertex from, Vertex to, const Domains& domains,
                        std::vector<Vertex>& path) const;

  const Graph& links_;
  std::vector<Vertex> piece_;
  std::vector<Weight> weight_;
  std::vector<Part> part_;  // of each piece
};

}  // namespace evencut
