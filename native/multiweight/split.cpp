#include "multiweight/split.hpp"

namespace evencut::multiweight {

Split::Split(const Layer& top, const Limits& wanted, std::vector<Part> given)
    : layer(&top),
      limits(wanted),
      parts(std::move(given)),
      loads(limits.capacities.size()),
      sizes(limits.count()),
      is_listed(top.vertex_count),
      ties(limits.count()),
      touched_storage_(limits.count() + 1) {
  for (Vertex v = 0; v < top.vertex_count; ++v) {
    for (int kind = 0; kind < top.kinds; ++kind)
      loads[limits.row(parts[v]) + kind] += top.row(v)[kind];
    ++sizes[parts[v]];
    list(v);
  }
}

void Split::refine_layer(Layers& layers) {
  const Buffer<Vertex> cluster_of = layers.uncoarsen();
  layer = &layers.top();
  const std::vector<Part> coarse = std::exchange(parts, std::vector<Part>(layer->vertex_count));
  const auto was_listed = std::exchange(is_listed, std::vector<std::uint8_t>(parts.size()));
  boundary.clear();
  std::ranges::fill(sizes, 0);
  for (Vertex v = 0; v < layer->vertex_count; ++v) {
    ++sizes[parts[v] = coarse[cluster_of[v]]];
    if (was_listed[cluster_of[v]]) list(v);
  }
}

void Split::move(Vertex v, Part to) {
  const Part from = std::exchange(parts[v], to);
  --sizes[from], ++sizes[to];
  for (int kind = 0; kind < limits.kinds; ++kind) {
    loads[limits.row(from) + kind] -= layer->row(v)[kind];
    loads[limits.row(to) + kind] += layer->row(v)[kind];
  }
  list(v);
  layer->for_neighbours(v, [&](Vertex u, EdgeWeight) { list(u); });
}

Weight Split::count_ties(Vertex v) {
  Weight* const sums = ties.data();
  Part* const found = touched_storage_.data();
  const Part* const part_of = parts.data();
  for (Part part : touched) sums[part] = 0;
  std::size_t count = 0;
  sums[part_of[v]] = 1;  // keeps it off the list
  layer->for_neighbours(v, [&](Vertex u, EdgeWeight weight) {
    const Part part = found[count] = part_of[u];
    count += sums[part] == 0;
    sums[part] += weight;
  });
  touched = {found, count};
  return std::exchange(sums[part_of[v]], 0) - 1;
}

void Split::touch(Vertex v, Part part) {
  if (part == parts[v] || std::ranges::find(touched, part) != touched.end()) return;
  touched_storage_[touched.size()] = part;
  touched = {touched_storage_.data(), touched.size() + 1};
}

void Split::trim_boundary() {
  std::erase_if(boundary, [&](Vertex v) {
    bool is_inside = true;
    layer->for_neighbours(v, [&](Vertex u, EdgeWeight) { is_inside &= parts[u] == parts[v]; });
    is_listed[v] = !is_inside;
    return is_inside;
  });
}

bool Split::is_balanced() const {
  for (std::size_t at = 0; at < loads.size(); ++at)
    if (limits.violation(at, loads[at])) return false;
  return true;
}

}  // namespace evencut::multiweight
