#include "branch/set_assignment.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace evencut {
namespace {

struct Presence {
  std::size_t region;
  float amount;
};

// The nearest of some random centres, from 1; 0 for a vertex that none reaches.
std::vector<Vertex> random_regions(const Graph& graph, std::size_t count, Random& random) {
  std::vector<Vertex> region(graph.vertex_count()), queue;
  const auto visit = [&](Vertex v, Vertex number) {
    if (region[v] == 0) region[v] = number, queue.push_back(v);
  };
  for (std::size_t number = 1; number <= count; ++number)
    visit(random.below(region.size()), static_cast<Vertex>(number));
  for (std::size_t i = 0; i < queue.size(); ++i)
    for (Arc a : graph.arcs(queue[i])) visit(graph.head[a], region[queue[i]]);
  return region;
}

// Where the paths are, in regions of every size.
struct Map {
  void add_division(const Graph& graph, const std::vector<Path>& paths, std::size_t count,
                    Random& random) {
    const std::vector<Vertex> region = random_regions(graph, count, random);
    const float emphasis = std::sqrt(static_cast<float>(count));
    std::vector<float> arcs(count + 1);
    for (std::size_t s = 0; s < paths.size(); ++s) {
      for (Arc a : paths[s]) ++arcs[region[graph.head[a]]];
      for (Arc a : paths[s]) {
        const Vertex number = region[graph.head[a]];
        if (const float inside = std::exchange(arcs[number], 0.0f); inside > 0)
          places[s].push_back({region_count + number, std::sqrt(emphasis * inside)});
      }
    }
    region_count += count + 1;
  }

  std::vector<std::vector<Presence>> places;
  std::size_t region_count = 0;
};

}  // namespace

std::vector<std::vector<Arc>> assign_to_sets(const Graph& graph, std::vector<Path> paths,
                                             std::size_t set_count, const SetTuning& tuning,
                                             Random& random, const Control& control) {
  std::vector<std::vector<Arc>> sets(set_count);
  if (paths.empty()) return sets;
  std::ranges::stable_sort(paths, std::ranges::greater(), &Path::size);
  Map map{std::vector<std::vector<Presence>>(paths.size())};
  map.add_division(graph, paths, 1, random);
  for (std::size_t count = 3; count * set_count <= tuning.max_regions_per_path * paths.size();
       count *= 3)
    for (int i = 0; i < tuning.divisions && !control.stopped(); ++i)
      map.add_division(graph, paths, count, random);

  // Each path goes to the set that has the least where the path is.
  const std::size_t compared = std::min(set_count, tuning.max_sets_compared);
  std::vector<float> load(map.region_count * set_count), overlap(compared);
  std::vector<std::size_t> owner(paths.size());
  const auto add = [&](std::size_t s, float sign) {
    for (auto [region, amount] : map.places[s])
      load[region * set_count + owner[s]] += sign * amount;
  };
  for (int pass = 0; pass < tuning.passes; ++pass) {
    for (std::size_t s = 0; s < paths.size(); ++s) {
      if (control.stopped()) return sets;
      if (pass > 0) add(s, -1);
      const std::size_t around = pass > 0 ? owner[s] : s % set_count;
      const std::size_t first =
          std::min(around - std::min(around, compared / 2), set_count - compared);
      std::ranges::fill(overlap, 0.0f);
      for (auto [region, amount] : map.places[s])
        for (std::size_t i = 0; i < compared; ++i)
          overlap[i] += amount * load[region * set_count + first + i];
      owner[s] = first + (std::ranges::min_element(overlap) - overlap.begin());
      add(s, 1);
    }
  }
  for (std::size_t s = 0; s < paths.size(); ++s)
    sets[owner[s]].insert(sets[owner[s]].end(), paths[s].begin(), paths[s].end());
  return sets;
}

}  // namespace evencut
