// A piece without its halo, at one level of coarsening, and a separator of it.
#pragma once

#include <algorithm>
#include <array>

#include "core/split_mix.hpp"
#include "ordering/parameters.hpp"
#include "ordering/piece.hpp"

namespace evencut::ordering {

// A vertex's weight is its cost in a separator. Its mass is what it counts for in the balance.
struct Level : Piece {
  std::vector<std::int32_t> arc_weight;
  std::vector<float> mass;
  double total_mass = 0;
};

// The halo's mass goes to its neighbours, since a side with much of the halo has long columns.
Level finest_level(const Piece& piece, double halo_mass);

struct Coarsening {
  Level level;
  std::vector<Vertex> coarse_vertex;
};

// Contracts a matching of heavy edges between light vertices.
Coarsening coarsen(const Level& fine, float max_mass, SplitMix& random);

inline constexpr Side kSeparator = 2;

struct Balance {
  // The separator's weight over the product of the sides, so less is better.
  double score(const SeparatorParameters& parameters) const {
    const double total = mass[0] + mass[1], product = mass[0] * mass[1];
    if (mass[0] < 0.5 || mass[1] < 0.5) return kNoScore;
    const double shortfall = parameters.min_side * total / std::min(mass[0], mass[1]);
    const double ratio = static_cast<double>(weight) / product;
    return ratio * (shortfall > 1 ? 1e3 * shortfall : 1);
  }
  static constexpr double kNoScore = 1e300;

  std::array<double, 2> mass{};
  Weight weight = 0;
};

struct Separator : Balance {
  Separator() = default;
  Separator(const Level& level, std::vector<Side> sides);

  // Leaves `members` to the caller.
  void move(const Level& level, Vertex v, Side to) {
    if (side[v] == kSeparator)
      weight -= level.weight[v];
    else
      mass[side[v]] -= level.mass[v];
    if (to == kSeparator)
      weight += level.weight[v];
    else
      mass[to] += level.mass[v];
    side[v] = to;
  }

  std::vector<Side> side;
  std::vector<Vertex> members;
};

}  // namespace evencut::ordering
