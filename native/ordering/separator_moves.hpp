// Fiduccia-Mattheyses search for separators. In one pass all moves go to the same side: a vertex
// leaves the separator, and its neighbours on the other side take its place.
#pragma once

#include "multilevel/initial/gain_heap.hpp"
#include "ordering/level.hpp"

namespace evencut::ordering {

class SeparatorMoves {
 public:
  // Serves every level of at most that size.
  SeparatorMoves(Vertex size, const SeparatorParameters& parameters)
      : parameters_(parameters), heap_(size), gain_(size) {}

  // The best separator on the way, as one side grows from the seed over the whole level.
  Separator grow(const Level& level, Vertex seed);
  void refine(const Level& level, Separator& separator);

 private:
  bool pass(const Level& level, Separator& separator, Side to, Vertex patience);

  struct Move {
    Vertex vertex;
    Side from;
  };
  const SeparatorParameters& parameters_;
  multilevel::GainHeap heap_;
  std::vector<Unknowns> gain_;
  std::vector<Move> moves_;
};

}  // namespace evencut::ordering
