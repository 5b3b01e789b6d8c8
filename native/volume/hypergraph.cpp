#include "volume/hypergraph.hpp"

#include <algorithm>
#include <bit>
#include <numeric>
#include <stdexcept>
#include <utility>

#include "core/split_mix.hpp"

namespace evencut::volume {
namespace {

Lists transposed(const Lists& lists, std::int32_t count) {
  Lists result{std::vector<std::size_t>(count + 1), std::vector<std::int32_t>(lists.items.size())};
  for (std::int32_t item : lists.items) ++result.first[item];
  std::partial_sum(result.first.begin(), result.first.end(), result.first.begin());
  for (std::int32_t list = lists.count(); list-- > 0;)
    for (std::int32_t item : lists[list]) result.items[--result.first[item]] = list;
  return result;
}

}  // namespace

Hypergraph neighbourhoods(const GraphView& graph, std::span<const Weight> sizes) {
  const Vertex count = graph.vertex_count();
  if (!sizes.empty() && std::ssize(sizes) != count)
    throw std::invalid_argument("each vertex needs a size");
  Lists pins{std::vector<std::size_t>(count + 1), std::vector<Vertex>(graph.head.size() + count)};
  std::size_t end = 0;
  for (Vertex v = 0; v < count; ++v) {
    pins.items[end++] = v;
    for (Arc a = graph.first[v]; a < graph.first[v + 1]; ++a) pins.items[end++] = graph.head[a];
    pins.first[v + 1] = end;
  }
  std::vector<Weight> weight(count, 1);
  std::ranges::copy(sizes, weight.begin());
  Lists nets = pins;  // as the graph is symmetric
  return {std::move(pins), std::move(nets), std::move(weight)};
}

Hypergraph contract(const Hypergraph& fine, std::span<const Vertex> group) {
  if (std::ssize(group) != fine.nets.count() ||
      std::ranges::any_of(group, [&](Vertex g) { return g < 0 || g >= std::ssize(group); }))
    throw std::invalid_argument("each vertex needs a group");
  const Vertex count = group.empty() ? 0 : std::ranges::max(group) + 1;
  Hypergraph coarse;
  std::vector<Vertex>& pins = coarse.pins.items;
  pins.reserve(fine.pins.items.size());
  std::vector<Net> seen_in(count, -1), table(std::bit_ceil(2 * fine.weight.size() + 1), -1);
  std::vector<std::uint64_t> hashes;
  for (Net net = 0; net < fine.pins.count(); ++net) {
    const std::size_t begin = pins.size();
    std::uint64_t hash = 0;
    for (Vertex v : fine.pins[net])
      if (std::exchange(seen_in[group[v]], net) != net)
        pins.push_back(group[v]), hash += SplitMix(group[v]).next();
    const std::size_t size = pins.size() - begin;
    if (size < 2 || fine.weight[net] == 0) {
      pins.resize(begin);
      continue;
    }
    const auto equals = [&](Net other) {
      return hashes[other] == hash && coarse.pins[other].size() == size &&
             std::ranges::all_of(coarse.pins[other], [&](Vertex v) { return seen_in[v] == net; });
    };
    std::size_t at = hash & (table.size() - 1);
    while (table[at] >= 0 && !equals(table[at])) at = (at + 1) & (table.size() - 1);
    if (table[at] >= 0) {
      coarse.weight[table[at]] += fine.weight[net];
      pins.resize(begin);
    } else {
      table[at] = coarse.pins.count();
      hashes.push_back(hash);
      coarse.weight.push_back(fine.weight[net]);
      coarse.pins.first.push_back(pins.size());
    }
  }
  coarse.nets = transposed(coarse.pins, count);
  return coarse;
}

std::vector<Weight> other_parts(const GraphView& graph, std::span<const Part> parts, Part count) {
  if (std::ssize(parts) != graph.vertex_count() ||
      std::ranges::any_of(parts, [&](Part part) { return part < 0 || part >= count; }))
    throw std::invalid_argument("each vertex needs one of the parts");
  std::vector<Weight> others(parts.size());
  std::vector<Vertex> seen_by(count, -1);
  for (Vertex v = 0; v < graph.vertex_count(); ++v) {
    Weight found = 0;
    seen_by[parts[v]] = v;
    for (Arc a = graph.first[v]; a < graph.first[v + 1]; ++a)
      if (const Part part = parts[graph.head[a]]; seen_by[part] != v) seen_by[part] = v, ++found;
    others[v] = found;
  }
  return others;
}

}  // namespace evencut::volume
