// A stack of ever coarser graphs over a given one.
#pragma once

#include <vector>

#include "multilevel/context.hpp"
#include "multilevel/level.hpp"

namespace evencut::multilevel {

class Hierarchy {
 public:
  explicit Hierarchy(const Level& finest) : finest_(finest) {}

  const Level& top() const { return steps_.empty() ? finest_ : steps_.back().coarse; }
  bool is_at_finest() const { return steps_.empty(); }

  // Adds a level, unless the top has no more than the wanted vertices or hardly shrinks. If there
  // are `parts`, no cluster crosses their cut, and they become those of the new level.
  bool coarsen(double wanted_vertices, Context& context, Buffer<Part>* parts = nullptr);

  // Removes the top level, and returns the vertex that each of the new top was part of.
  Buffer<Vertex> uncoarsen();

 private:
  struct Step {
    Level coarse;
    Buffer<Vertex> cluster_of;
  };

  const Level& finest_;
  std::vector<Step> steps_;
};

}  // namespace evencut::multilevel
