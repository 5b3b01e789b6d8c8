// A lower bound on the Laplacian's second eigenvalue, from Ollivier's Ricci curvature.
#pragma once

#include "core/control.hpp"
#include "core/graph.hpp"

namespace evencut {

struct Curvature {
  Weight least;
  Vertex next;  // the first vertex whose edges were not looked at
  Work work;
};

// The least of `least` and the curvatures of the edges from `first` and the vertices after it to
// later ones. Returns early once the budget is spent, or that is no longer positive.
Curvature least_curvature(const Graph& graph, Vertex first, Weight least, Work budget,
                          const Control& control);

}  // namespace evencut
