// Makes each part one piece, and keeps it so.
#pragma once

#include <vector>

#include "multiweight/split.hpp"

namespace evencut::multiweight {

// For each vertex, one that stands for all that it is joined to within its class.
std::vector<Vertex> pieces_of(const Layer& layer, const Part* classes);

// Each part keeps one piece, with paths to all its pins, and the neighbours take the other pieces.
// Returns whether every part is then connected.
bool connect_parts(Split& split);

// Finds what a vertex would cut off from its part by leaving.
class Strays {
 public:
  explicit Strays(const Split& split) : split_(split), search_of_(split.parts.size(), kUnseen) {}

  // False if that cannot be told within so many arcs, or if one of them is pinned.
  bool find(Vertex v, Work max_arcs, Work& work);
  const std::vector<Vertex>& vertices() const { return strays_; }

 private:
  static constexpr Vertex kUnseen = -1;

  const Split& split_;
  std::vector<Vertex> search_of_, queue_, strays_, parents_, waiting_;
};

}  // namespace evencut::multiweight
