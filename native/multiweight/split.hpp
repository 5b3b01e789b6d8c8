// A partition of one layer, with what every local search needs of it.
#pragma once

#include <vector>

#include "multiweight/layers.hpp"

namespace evencut::multiweight {

// A row for each part, with a number for each kind of weight. So are loads and prices.
struct Limits {
  Part count() const { return static_cast<Part>(capacities.size() / kinds); }
  std::size_t row(Part part) const { return static_cast<std::size_t>(part) * kinds; }
  // By how much that load is outside its limits.
  Weight violation(std::size_t at, Weight load) const {
    return std::max({Weight{0}, load - capacities[at], minimums[at] - load});
  }

  int kinds;
  std::span<const Weight> minimums, capacities;
};

struct Split {
  Split(const Layer& top, const Limits& wanted, std::vector<Part> given);

  // Goes on with the top layer's predecessor.
  void refine_layer(Layers& layers);
  void move(Vertex v, Part to);
  // Adds up v's edges to each other part in `ties`, lists those in `touched`, and returns the
  // weight of the edges within its own part. That replaces the last such count.
  Weight count_ties(Vertex v);
  // Adds a part to `touched` that v need not have an edge to.
  void touch(Vertex v, Part part);
  void list(Vertex v) {
    if (!is_listed[v]) is_listed[v] = true, boundary.push_back(v);
  }
  // Drops the vertices that have no edge to another part.
  void trim_boundary();
  bool is_balanced() const;

  const Layer* layer;
  const Limits& limits;
  std::vector<Part> parts;
  std::vector<Weight> loads;
  std::vector<Vertex> sizes;     // of the parts, in vertices
  std::vector<Vertex> boundary;  // at least all that have an edge to another part
  std::vector<std::uint8_t> is_listed;
  std::vector<Weight> ties;
  std::span<const Part> touched;

 private:
  std::vector<Part> touched_storage_;
};

}  // namespace evencut::multiweight
