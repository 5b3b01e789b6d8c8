// A graph whose vertices have several weights, and ever coarser ones over it.
#pragma once

#include <deque>
#include <span>
#include <vector>

#include "multilevel/level.hpp"
#include "multiweight/parameters.hpp"

namespace evencut::multiweight {

using multilevel::EdgeWeight;

// The level's own vertex weight is a blend of them all, which keeps clusters small in each.
struct Layer : multilevel::Level {
  const Weight* row(Vertex v) const { return rows + std::int64_t{v} * kinds; }
  std::vector<Weight> totals() const;

  int kinds = 0;  // of weight
  const Weight* rows = nullptr;
  std::vector<Weight> own_rows = {};
};

// For each vertex, about the sum of its fractions of the totals.
std::vector<Weight> blend(std::span<const Weight> rows, int kinds);

// For each vertex, the kind of weight of which it has the largest fraction.
std::vector<int> largest_kinds(const Layer& layer);

// The sizes of typical vertices, as geometric means over a sample.
struct Typical {
  Typical(const Layer& layer, std::span<const Vertex> vertices, double dense_degree);

  double edge_weight;            // at one vertex
  std::vector<double> units;     // for each kind, 1 over the weight of a vertex that has some
  std::vector<double> presence;  // and the fraction of the vertices that do
};

class Layers {
 public:
  // With `connected`, each cluster is in one piece.
  Layers(const Layer& finest, bool connected) : finest_(finest), connected_(connected) {}

  const Layer& top() const { return coarse_.empty() ? finest_ : coarse_.back(); }
  bool is_at_finest() const { return coarse_.empty(); }

  // Down to about the wanted vertices. No cluster mixes `classes`, which become those of the top.
  void coarsen(double wanted_vertices, Context& context, std::vector<Part>* classes = nullptr);

  // Removes the top, and returns the vertex that each of the new top was part of.
  Buffer<Vertex> uncoarsen();

 private:
  bool add_layer(double wanted_vertices, Context& context, std::vector<Part>* classes);

  const Layer& finest_;
  const bool connected_;
  std::deque<Layer> coarse_;
  std::vector<Buffer<Vertex>> clusters_;
};

}  // namespace evencut::multiweight
