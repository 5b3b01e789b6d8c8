#include "multilevel/finest_level.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace evencut::multilevel {
namespace {

// Weights keep their values if no sum of them can saturate. Otherwise the bulk of them keeps a fine
// resolution, and a few giants saturate.
double scale_for(std::span<const Weight> weights) {
  constexpr double kScaleOverZero = 64, kMinTypical = 1024;
  constexpr std::size_t kSampled = 1024;
  const double total = std::accumulate(weights.begin(), weights.end(), 1.0);
  const double wanted = std::ranges::find(weights, 0) == weights.end() ? 1 : kScaleOverZero;
  std::vector<Weight> sample;
  for (std::size_t a = 0; a < weights.size(); a += 1 + weights.size() / kSampled)
    if (weights[a] > 0) sample.push_back(weights[a]);
  std::ranges::sort(sample);
  const double typical = sample.empty() ? 1 : static_cast<double>(sample[sample.size() / 8]);
  return std::min(wanted, std::max(kMaxEdgeWeight / total, kMinTypical / typical));
}

}  // namespace

Level finest_level(const GraphView& graph, std::span<const Part> pinned) {
  Level level;
  level.total_weight = level.vertex_count = graph.vertex_count();
  level.first = graph.first.data();
  level.head = graph.head.data();
  if (!pinned.empty()) level.pinned = pinned.data();
  if (const auto weights = graph.vertex_weight; !weights.empty()) {
    level.vertex_weight = weights.data();
    level.total_weight = std::accumulate(weights.begin(), weights.end(), Weight{0});
  }
  if (const auto weights = graph.arc_weight; !weights.empty()) {
    const double scale = scale_for(weights);
    level.edge_weight = (level.own.edge_weight = make_buffer<EdgeWeight>(weights.size())).get();
    for (std::size_t a = 0; a < weights.size(); ++a)
      level.own.edge_weight[a] = static_cast<EdgeWeight>(
          std::clamp<double>(static_cast<double>(weights[a]) * scale + 0.5, 1, kMaxEdgeWeight));
  }
  return level;
}

}  // namespace evencut::multilevel
