#include "multiweight/layers.hpp"

#include <cmath>

#include "multilevel/coarsening/contraction.hpp"
#include "multilevel/coarsening/label_propagation.hpp"
#include "multiweight/connectivity.hpp"

namespace evencut::multiweight {
namespace {

std::vector<Weight> column_sums(const Weight* rows, std::size_t count, int kinds) {
  std::vector<Weight> sums(kinds);
  for (std::size_t v = 0; v < count; ++v)
    for (int kind = 0; kind < kinds; ++kind) sums[kind] += *rows++;
  return sums;
}

}  // namespace

std::vector<Weight> Layer::totals() const { return column_sums(rows, vertex_count, kinds); }

std::vector<Weight> blend(std::span<const Weight> rows, int kinds) {
  // A vertex without any weight still counts a little, or its clusters would have no limit.
  constexpr double kMean = 256, kLeast = 64;
  std::vector<Weight> blended(rows.size() / kinds);
  std::vector<double> scales;
  for (Weight total : column_sums(rows.data(), blended.size(), kinds))
    scales.push_back(kMean * std::ssize(blended) / kinds / std::max<double>(1, total));
  const Weight* amount = rows.data();
  for (Weight& weight : blended) {
    double sum = kLeast;
    for (double scale : scales) sum += scale * static_cast<double>(*amount++);
    weight = static_cast<Weight>(sum);
  }
  return blended;
}

std::vector<int> largest_kinds(const Layer& layer) {
  std::vector<double> scales;
  for (Weight total : layer.totals()) scales.push_back(1 / std::max<double>(1, total));
  std::vector<int> largest(layer.vertex_count);
  for (Vertex v = 0; v < layer.vertex_count; ++v) {
    double best = 0;
    for (int kind = 0; kind < layer.kinds; ++kind)
      if (const double size = scales[kind] * static_cast<double>(layer.row(v)[kind]); size > best)
        best = size, largest[v] = kind;
  }
  return largest;
}

Typical::Typical(const Layer& layer, std::span<const Vertex> vertices, double dense_degree)
    : units(layer.kinds), presence(layer.kinds) {
  constexpr std::size_t kSampled = 256;
  const std::size_t count = vertices.empty() ? layer.vertex_count : vertices.size();
  double logs = 0, with_edges = 0, sampled = 0;
  for (std::size_t i = 0; i < count; i += 1 + count / kSampled, ++sampled) {
    const Vertex v = vertices.empty() ? static_cast<Vertex>(i) : vertices[i];
    double sum = 0;
    layer.for_neighbours(v, [&](Vertex, EdgeWeight weight) { sum += weight; });
    if (sum > 0)
      logs += std::log(sum / std::sqrt(std::max(1.0, layer.degree(v) / dense_degree))),
          ++with_edges;
    for (int kind = 0; kind < layer.kinds; ++kind)
      if (const Weight amount = layer.row(v)[kind])
        units[kind] += std::log(static_cast<double>(amount)), ++presence[kind];
  }
  edge_weight = std::exp(logs / std::max(with_edges, 1.0));
  for (int kind = 0; kind < layer.kinds; ++kind) {
    // A rare weight may have escaped the sample.
    for (Vertex v = 0; presence[kind] == 0 && v < layer.vertex_count; ++v)
      if (const Weight amount = layer.row(v)[kind])
        units[kind] = std::log(static_cast<double>(amount)), presence[kind] = 1;
    units[kind] = std::exp(-units[kind] / std::max(presence[kind], 1.0));
    presence[kind] /= std::max(sampled, 1.0);
  }
}

void Layers::coarsen(double wanted_vertices, Context& context, std::vector<Part>* classes) {
  while (top().vertex_count > wanted_vertices && add_layer(wanted_vertices, context, classes)) {
  }
}

bool Layers::add_layer(double wanted_vertices, Context& context, std::vector<Part>* classes) {
  const multilevel::CoarseningParameters& tuning = context.parameters.coarsening;
  const Layer& fine = top();
  if (context.gives_up_on(static_cast<double>(fine.size()))) return false;
  const double max_weight =
      fine.mean_weight() *
      std::min(tuning.cluster_growth, tuning.last_spread * fine.vertex_count / wanted_vertices);
  Buffer<Vertex> cluster_of = multilevel::find_clusters(fine, classes ? classes->data() : nullptr,
                                                        static_cast<Weight>(max_weight), context);
  if (connected_) std::ranges::copy(pieces_of(fine, cluster_of.get()), cluster_of.get());
  auto level = multilevel::contract_clusters(fine, cluster_of.get(), context);
  context.work += 3 * fine.size();
  if (!level || level->vertex_count > tuning.stalled * fine.vertex_count) return false;

  Layer& coarse = coarse_.emplace_back(Layer{std::move(*level), fine.kinds});
  coarse.own_rows.resize(std::int64_t{coarse.vertex_count} * fine.kinds);
  coarse.rows = coarse.own_rows.data();
  std::vector<Part> coarse_classes(classes ? coarse.vertex_count : 0);
  for (Vertex v = 0; v < fine.vertex_count; ++v) {
    Weight* const sums = &coarse.own_rows[std::int64_t{cluster_of[v]} * fine.kinds];
    for (int kind = 0; kind < fine.kinds; ++kind) sums[kind] += fine.row(v)[kind];
    if (classes) coarse_classes[cluster_of[v]] = (*classes)[v];
  }
  if (classes) *classes = std::move(coarse_classes);
  clusters_.push_back(std::move(cluster_of));
  return true;
}

Buffer<Vertex> Layers::uncoarsen() {
  Buffer<Vertex> cluster_of = std::move(clusters_.back());
  clusters_.pop_back(), coarse_.pop_back();
  return cluster_of;
}

}  // namespace evencut::multiweight
