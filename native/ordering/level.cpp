#include "ordering/level.hpp"

#include <cmath>
#include <numeric>

namespace evencut::ordering {
namespace {

// Shuffling only within windows keeps the memory accesses close together.
constexpr Vertex kShuffleWindow = 256;

std::vector<Vertex> heavy_matching(const Level& level, float max_mass, SplitMix& random) {
  Order order(level.size());
  for (Vertex v = 0; v < level.size(); ++v) {
    const Vertex other = v - random.below(v % kShuffleWindow + 1);
    order[v] = order[other], order[other] = v;
  }
  // The inverse weight of a free vertex, a little perturbed to break ties, and 0 once it is taken.
  std::vector<float> appeal(level.size());
  for (Vertex v = 0; v < level.size(); ++v)
    appeal[v] = static_cast<float>(4096 + random.below(256)) / static_cast<float>(level.weight[v]);
  std::vector<Vertex> mate(level.size(), kNone);
  for (Vertex v : order) {
    if (mate[v] != kNone) continue;
    Vertex best = v;
    float best_rating = 0;
    for (Arc a = level.first[v]; a < level.first[v + 1]; ++a) {
      const float rating = static_cast<float>(level.arc_weight[a]) * appeal[level.head[a]];
      best = rating > best_rating ? level.head[a] : best;
      best_rating = std::max(rating, best_rating);
    }
    if (level.mass[v] + level.mass[best] > max_mass) best = v;
    mate[v] = best, mate[best] = v;
    appeal[v] = appeal[best] = 0;
  }
  return mate;
}

}  // namespace

Level finest_level(const Piece& piece, double halo_mass) {
  const Vertex size = piece.size();
  Level level;
  level.weight.assign(piece.weight.begin(), piece.weight.begin() + size);
  const double inner = std::accumulate(level.weight.begin(), level.weight.end(), 0.0);
  const double halo = std::accumulate(piece.weight.begin() + size, piece.weight.end(), 0.0);
  // A halo that is small for its piece matters little.
  const double scale = halo_mass * inner / (halo + std::sqrt(inner));
  std::vector<Arc> halo_degree(piece.size_with_halo() - size);
  for (Vertex u : piece.head)
    if (u >= size) ++halo_degree[u - size];
  level.first.reserve(size + 1), level.mass.reserve(size), level.head.reserve(piece.head.size());
  for (Vertex v = 0; v < size; ++v) {
    double mass = piece.weight[v];
    for (Vertex u : piece.neighbours(v)) {
      if (u < size)
        level.head.push_back(u);
      else
        mass += scale * piece.weight[u] / halo_degree[u - size];
    }
    level.end_row();
    level.total_mass += level.mass.emplace_back(static_cast<float>(mass));
  }
  level.arc_weight.assign(level.head.size(), 1);
  return level;
}

Coarsening coarsen(const Level& fine, float max_mass, SplitMix& random) {
  const std::vector<Vertex> mate = heavy_matching(fine, max_mass, random);
  Coarsening result;
  auto& [coarse, number] = result;
  number.resize(fine.size());
  Order leaders(fine.size() + 1);
  Vertex size = 0;
  for (Vertex v = 0; v < fine.size(); ++v) leaders[size] = v, size += mate[v] >= v;
  for (Vertex c = 0; c < size; ++c) number[leaders[c]] = number[mate[leaders[c]]] = c;
  coarse.total_mass = fine.total_mass;
  coarse.first.resize(size + 1), coarse.weight.resize(size), coarse.mass.resize(size);
  // Loops go to one spare arc at the end, so that the inner loop has no branch.
  const auto spare = static_cast<Arc>(fine.head.size());
  coarse.head.resize(spare + 1), coarse.arc_weight.resize(spare + 1);
  std::vector<Arc> arc_to(size, kNone);
  Arc end = 0;
  for (Vertex c = 0; c < size; ++c) {
    const Arc begin = end;
    arc_to[c] = spare;
    for (Vertex v = leaders[c];; v = mate[v]) {
      coarse.weight[c] += fine.weight[v], coarse.mass[c] += fine.mass[v];
      for (Arc a = fine.first[v], last = fine.first[v + 1]; a < last; ++a) {
        const Vertex u = number[fine.head[a]];
        const Arc known = arc_to[u], is_new = known < begin;
        const Arc arc = known + ((end - known) & -is_new);
        end += is_new;
        arc_to[u] = arc, coarse.head[arc] = u, coarse.arc_weight[arc] += fine.arc_weight[a];
      }
      if (mate[v] <= v) break;
    }
    arc_to[c] = kNone;
    coarse.first[c + 1] = end;
  }
  coarse.head.resize(end), coarse.arc_weight.resize(end);
  return result;
}

Separator::Separator(const Level& level, std::vector<Side> sides) : side(std::move(sides)) {
  for (Vertex v = 0; v < level.size(); ++v) {
    if (side[v] == kSeparator)
      weight += level.weight[v], members.push_back(v);
    else
      mass[side[v]] += level.mass[v];
  }
}

}  // namespace evencut::ordering
