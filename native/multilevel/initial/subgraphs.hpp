// The subgraphs that the parts of a level induce.
#pragma once

#include <span>
#include <vector>

#include "multilevel/level.hpp"

namespace evencut::multilevel {

class Subgraphs {
 public:
  Subgraphs(const Level& level, const Part* parts, Part part_count);

  std::span<const Vertex> members(Part part) const {
    return {members_.data() + start_[part], members_.data() + start_[part + 1]};
  }
  // Its vertex i is members(part)[i].
  Level extract(Part part) const;

 private:
  const Level& level_;
  std::vector<Vertex> start_, members_, place_;
};

// All vertices, breadth-first from one that is far from the others, component after component.
std::vector<Vertex> order_from_the_rim(const Level& level);

}  // namespace evencut::multilevel
