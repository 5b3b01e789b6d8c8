#include <numeric>
#include <optional>

#include "check.hpp"
#include "multilevel/growing.hpp"
#include "volume/connectivity.hpp"
#include "volume/volume_annealing.hpp"

namespace evencut::tests {
namespace {

struct Sized {
  explicit Sized(Random& random)
      : graph(random_graph(random, 12)),
        view{graph.first, graph.head, {}, {}},
        part_count(random.below(4) ? 1 + random.below(5) : 70) {
    for (Vertex v = 0; v < graph.vertex_count(); ++v)
      sizes.push_back(random.below(4)), parts.push_back(random.below(part_count));
  }
  Weight volume_of(std::span<const Part> given) const {
    const std::vector<Weight> others = volume::other_parts(view, given, part_count);
    return std::inner_product(others.begin(), others.end(), sizes.begin(), Weight{0});
  }

  Graph graph;
  GraphView view;
  Part part_count;
  std::vector<Weight> sizes;
  std::vector<Part> parts;
};

const Test coarse_moves("moves of groups keep the volume exact", 300, [](Random& random) {
  Sized given(random);
  if (given.parts.empty()) return;
  std::vector<Vertex> group;
  for (std::size_t v = 0; v < given.parts.size(); ++v) group.push_back(random.below(v + 1));
  const auto nets = volume::contract(volume::neighbourhoods(given.view, given.sizes), group);
  volume::Connectivity state(nets, std::vector<Part>(nets.nets.count()), given.part_count);
  for (int step = 0; step < 40; ++step) {
    const Vertex moved = random.below(nets.nets.count());
    const Part to = random.below(given.part_count);
    if (to == state.part(moved)) continue;
    const Weight before = state.volume(), limit = random.below(7) - 3;
    const bool is_cheap = state.costs_less(moved, to, static_cast<double>(limit));
    state.move(moved, to);
    for (std::size_t v = 0; v < group.size(); ++v) given.parts[v] = state.part(group[v]);
    check(state.volume() == given.volume_of(given.parts));
    check(is_cheap == (state.volume() - before < limit));
  }
});

const Test annealed("annealing the volume keeps pins and pieces", 300, [](Random& random) {
  const Sized given(random);
  if (given.parts.empty()) return;
  const Graph& graph = given.graph;
  Limits limits{std::vector<Weight>(given.part_count),
                std::vector<Weight>(given.part_count, graph.total_vertex_weight / 2), given.parts,
                true};
  for (Part& pin : limits.pinned) pin = random.below(4) ? kNoPart : pin;
  std::optional<Partition> shape;
  if (random.below(2)) shape.emplace(graph, limits, given.parts);
  const std::vector<double> prices(given.part_count);
  const auto nets = volume::neighbourhoods(given.view, given.sizes);
  const auto found = volume::anneal(
      {nets, given.view, graph.vertex_weight, limits.minimums, limits.capacities, given.part_count,
       limits.pinned, given.parts, prices, shape ? &*shape : nullptr},
      {1000, 1, 0.1, 1, 1, 0.3, 0.3, 5, 20, 10, 2, 100}, random.below(1000), Control());
  check(found.volume == given.volume_of(found.parts));
  check(found.is_balanced == !Partition(graph, limits, found.parts).excess());
  check(!shape || count_strays(graph, found.parts, given.part_count) <=
                      count_strays(graph, given.parts, given.part_count));
});

}  // namespace
}  // namespace evencut::tests
