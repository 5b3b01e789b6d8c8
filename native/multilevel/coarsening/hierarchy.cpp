#include "multilevel/coarsening/hierarchy.hpp"

#include "multilevel/coarsening/contraction.hpp"
#include "multilevel/coarsening/label_propagation.hpp"

namespace evencut::multilevel {

bool Hierarchy::coarsen(double wanted_vertices, Context& context, Buffer<Part>* parts) {
  const CoarseningParameters& tuning = context.parameters.coarsening;
  const Level& fine = top();
  const auto size = static_cast<double>(fine.size());
  if (fine.vertex_count <= wanted_vertices || context.gives_up_on(size)) return false;
  const double total = static_cast<double>(fine.total_weight);
  const double max_weight = std::min({tuning.cluster_growth * fine.mean_weight(),
                                      tuning.last_spread * total / wanted_vertices, total});
  Buffer<Vertex> cluster_of =
      find_clusters(fine, parts ? parts->get() : nullptr, static_cast<Weight>(max_weight), context);
  if (context.gives_up_on(size)) return false;
  std::optional<Level> coarse = contract_clusters(fine, cluster_of.get(), context);
  context.work += 3 * fine.size();
  if (!coarse || coarse->vertex_count > tuning.stalled * fine.vertex_count) return false;
  if (parts) {
    Buffer<Part> coarse_parts = make_buffer<Part>(coarse->vertex_count);
    for (Vertex v = 0; v < fine.vertex_count; ++v) coarse_parts[cluster_of[v]] = (*parts)[v];
    *parts = std::move(coarse_parts);
  }
  steps_.push_back({std::move(*coarse), std::move(cluster_of)});
  return true;
}

Buffer<Vertex> Hierarchy::uncoarsen() {
  Buffer<Vertex> cluster_of = std::move(steps_.back().cluster_of);
  steps_.pop_back();
  return cluster_of;
}

}  // namespace evencut::multilevel
