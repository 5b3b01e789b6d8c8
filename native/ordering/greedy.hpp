// Orders that always take the vertex whose elimination adds the least for each of its unknowns.
#pragma once

#include "core/control.hpp"
#include "core/split_mix.hpp"
#include "ordering/parameters.hpp"
#include "ordering/piece.hpp"

namespace evencut::ordering {

// Minimum degree on a quotient graph, with the fill estimated from approximate degrees (Amestoy,
// Davis and Duff; Rothberg and Eisenstat). After a stop the rest follows in any order.
Order approximate_minimum_fill(const Piece& piece, const GreedyParameters& parameters,
                               SplitMix& random, const Control& control);

// Counts the fill exactly, in a matrix of bits, so the piece must be small.
Order exact_minimum_fill(const Piece& piece, const GreedyParameters& parameters, SplitMix& random,
                         const Control& control);

// A factor for each vertex's score, between 1 and 1 + `noise`.
inline std::vector<float> score_factors(Vertex count, double noise, SplitMix& random) {
  std::vector<float> factors(count);
  for (float& factor : factors) factor = static_cast<float>(1 + noise * random.below(1024) / 1024);
  return factors;
}

}  // namespace evencut::ordering
