#include "enumeration/sweep_order.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "enumeration/vertex_set.hpp"

namespace evencut {
namespace {

struct Prefix {
  VertexSet taken, frontier;
  double rows = 0, rank = 0;
  Vertex last = 0;
  std::int32_t parent = 0;
};

Prefix extended(const Prefix& prefix, Vertex v, const Neighbourhoods& neighbours) {
  Prefix next = prefix;
  next.last = v;
  next.taken.flip(v);
  next.frontier.flip(v);
  int width = 0;
  VertexSet ahead;
  VertexSet(next.frontier).for_each([&](Vertex u) {
    const VertexSet later = neighbours[u] - next.taken;
    ahead = ahead | later;
    if (later.any()) {
      ++width;
    } else {
      next.frontier.flip(u);
    }
  });
  int reach = 0;
  ahead.for_each([&](Vertex) { ++reach; });
  next.rows += std::exp2(width);
  // A frontier lasts for about as many steps as it is wide, and then what lies ahead replaces it.
  next.rank = next.rows + width * std::exp2((width + reach) / 2.0);
  return next;
}

}  // namespace

SweepOrder sweep_order(const Graph& graph, std::int32_t beam_width) {
  const Neighbourhoods neighbours(graph);
  const VertexSet all = VertexSet::below(graph.vertex_count());
  std::vector<std::vector<Prefix>> beams{{Prefix{}}};
  for (Vertex step = 0; step < graph.vertex_count(); ++step) {
    std::vector<Prefix> longer;
    for (std::int32_t index = 0; const Prefix& prefix : beams.back()) {
      VertexSet near;
      prefix.frontier.for_each([&](Vertex u) { near = near | neighbours[u]; });
      ((near.any() ? near : all) - prefix.taken).for_each([&](Vertex v) {
        longer.push_back(extended(prefix, v, neighbours));
        longer.back().parent = index;
      });
      ++index;
    }
    std::ranges::stable_sort(longer, {}, &Prefix::rank);
    std::vector<Prefix>& beam = beams.emplace_back();
    std::set<VertexSet> seen;
    for (const Prefix& prefix : longer) {
      if (std::ssize(beam) == beam_width) break;
      if (seen.insert(prefix.taken).second) beam.push_back(prefix);
    }
  }
  SweepOrder sweep{std::vector<Vertex>(graph.vertex_count()), beams.back()[0].rows};
  for (std::int32_t step = graph.vertex_count(), index = 0; step > 0; --step) {
    sweep.order[step - 1] = beams[step][index].last;
    index = beams[step][index].parent;
  }
  return sweep;
}

}  // namespace evencut
