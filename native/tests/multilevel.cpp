#include <set>

#include "check.hpp"
#include "core/thread_pool.hpp"
#include "io/rows.hpp"
#include "multilevel/partitioner.hpp"

namespace evencut::tests {
namespace {

// Any values must be safe, so these need only resemble the tuned ones.
multilevel::Parameters random_parameters(Random& random) {
  return {random.below(2) == 0,
          random.below(2) ? 1'000'000 : random.below(300),
          {3.0 + random.below(40), 2, 2.5, 0.9, 1 + random.below(2)},
          {2.0 + random.below(20), 0.03, 0.3, 0.7, 0.005, 16, 2, 2 + random.below(40), 2, 2, 8, 60},
          {1, 1, 0.14, 0.04, 0.12, 0.75, 12, 0.7, 2, 0.5, 0.3, 0.5, 0.5, 3, 6, 3}};
}

// A ring with chords, and a few hubs. All weights are 1.
Graph ring(Random& random, Vertex count) {
  std::vector<std::set<Vertex>> rows(count);
  for (Vertex v = 0; v < count; ++v)
    for (Vertex u : {(v + 1) % count, (v + 2 + random.below(50)) % count,
                     random.below(20) ? v : random.below(5)})
      if (u != v) rows[u].insert(v), rows[v].insert(u);
  std::vector<Arc> first{0};
  std::vector<Vertex> head;
  for (const auto& row : rows) {
    head.insert(head.end(), row.begin(), row.end());
    first.push_back(static_cast<Arc>(head.size()));
  }
  return {first, head, std::vector<Weight>(head.size(), 1), std::vector<Weight>(count, 1)};
}

// Limits and pins that a random partition keeps.
struct Planted {
  Planted(const Graph& graph, Part count, Random& random) {
    request.graph = {graph.first, graph.head, graph.arc_weight, graph.vertex_weight};
    for (Vertex v = 0; v < graph.vertex_count(); ++v) {
      parts.push_back(random.below(count));
      pinned.push_back(random.below(10) ? kNoPart : parts[v]);
    }
    const auto loads = loads_of_parts<Part>(request.graph, parts, count);
    request.limits = {random.below(2) ? loads : std::vector<Weight>(count), loads};
    if (random.below(2)) request.pinned = pinned;
    if (random.below(3) == 0) request.start = parts;
    request.seed = random.below(1000);
  }

  void check_against(const multilevel::Outcome& outcome) const {
    check(outcome.parts.size() == parts.size());
    for (std::size_t v = 0; v < request.pinned.size(); ++v)
      check(pinned[v] == kNoPart || pinned[v] == outcome.parts[v]);
    const auto& [minimums, capacities] = request.limits;
    const auto loads = loads_of_parts<Part>(request.graph, outcome.parts, request.limits.count());
    check(outcome.is_balanced == (std::ranges::equal(minimums, loads, std::less_equal()) &&
                                  std::ranges::equal(loads, capacities, std::less_equal())));
  }

  std::vector<Part> parts, pinned;
  multilevel::Request request;
};

const Test any_weights("a multilevel pass keeps the pins and knows its balance", 400,
                       [](Random& random) {
                         const Graph graph = random_graph(random, 60);
                         const Planted given(graph, 1 + random.below(12), random);
                         Control control;
                         if (random.below(4) == 0) control.stop();
                         given.check_against(
                             partition(given.request, random_parameters(random), control));
                       });

const Test threads("threads do not change a multilevel pass", 6, [](Random& random) {
  const Graph graph = ring(random, 20'000);
  Planted given(graph, 2 + random.below(70), random);
  const multilevel::Parameters parameters = random_parameters(random);
  const Control running;
  const multilevel::Outcome alone = partition(given.request, parameters, running);
  given.check_against(alone);
  given.request.threads = 3;
  check(alone.is_balanced && alone.parts == partition(given.request, parameters, running).parts);
});

const Test pool("a pool runs each task once, and passes on a failure", 20, [](Random& random) {
  ThreadPool workers(2 + random.below(3));
  std::vector<int> runs(2 + random.below(200));
  bool has_failed = false;
  try {
    workers.for_each(static_cast<int>(runs.size()), [&](int task, int) {
      ++runs[task];
      if (task == 1) throw std::runtime_error("a task failed");
    });
  } catch (const std::runtime_error&) {
    has_failed = true;
  }
  check(has_failed && std::ranges::count(runs, 1) == std::ssize(runs));
});

const Test rows("any text is scanned within its bounds", 2000, [](Random& random) {
  std::vector<char> text(random.below(14));
  for (char& c : text) c = "123 \n\n%x"[random.below(8)];
  std::vector<Arc> first(1 + random.below(4));
  std::vector<Vertex> listed(random.below(4));
  if (scan_metis_rows({text.data(), text.size()}, {first, listed, {}, {}}))
    check(std::ranges::is_sorted(first) && first.back() == std::ssize(listed));
});

}  // namespace
}  // namespace evencut::tests
