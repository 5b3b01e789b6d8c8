#include "multilevel/growing.hpp"

#include <numeric>
#include <queue>
#include <tuple>

#include "core/random.hpp"

namespace evencut {
namespace {

template <class T>
using LeastFirst = std::priority_queue<T, std::vector<T>, std::greater<>>;

std::vector<std::int32_t> shuffled(std::int32_t count, Random& random) {
  std::vector<std::int32_t> order(count);
  std::iota(order.begin(), order.end(), 0);
  random.shuffle(order);
  return order;
}

// The connected pieces of the parts, kNoPart among them.
struct Pieces {
  Pieces(const Graph& graph, std::span<const Part> parts) : of(graph.vertex_count(), -1) {
    std::vector<Vertex> stack;
    for (Vertex root : graph.vertices()) {
      if (of[root] >= 0) continue;
      of[root] = static_cast<Vertex>(weight.size());
      weight.push_back(0);
      part.push_back(parts[root]);
      for (stack.push_back(root); !stack.empty();) {
        const Vertex v = stack.back();
        stack.pop_back();
        weight.back() += graph.vertex_weight[v];
        for (Arc a : graph.arcs(v))
          if (const Vertex u = graph.head[a]; of[u] < 0 && parts[u] == parts[v])
            of[u] = of[v], stack.push_back(u);
      }
    }
  }
  Vertex count() const { return static_cast<Vertex>(weight.size()); }

  std::vector<Vertex> of;
  std::vector<Weight> weight;
  std::vector<Part> part;
};

// A connected part lies in one component, so each empty one goes where capacity is most lacking.
void seed_empty_parts(const Graph& graph, const Limits& limits, std::vector<Part>& parts,
                      const std::vector<Vertex>& order, Random& random) {
  const Pieces components(graph, std::vector<Part>(parts.size()));
  std::vector<std::vector<Vertex>> free(components.count());
  std::vector<double> lacking(components.weight.begin(), components.weight.end());
  for (double& weight : lacking) weight += 0.5;  // even a weightless component needs a part
  std::vector<char> placed(limits.part_count());
  for (Vertex v : order) {
    if (parts[v] == kNoPart)
      free[components.of[v]].push_back(v);
    else if (!std::exchange(placed[parts[v]], true))
      lacking[components.of[v]] -= static_cast<double>(limits.capacities[parts[v]]) + 0.5;
  }
  std::priority_queue<std::pair<double, Vertex>> neediest;
  for (Vertex c = 0; c < components.count(); ++c)
    if (!free[c].empty()) neediest.emplace(lacking[c], c);
  std::vector<Part> turns = shuffled(limits.part_count(), random);
  if (random.below(2))
    std::ranges::stable_sort(turns, std::greater<>(), [&](Part p) { return limits.capacities[p]; });
  for (Part part : turns) {
    if (placed[part] || neediest.empty()) continue;
    const auto [lack, c] = neediest.top();
    neediest.pop();
    parts[free[c].back()] = part;
    free[c].pop_back();
    if (!free[c].empty())
      neediest.emplace(lack - static_cast<double>(limits.capacities[part]) - 0.5, c);
  }
}

// Grows a tree from one pin to the others along cheapest paths, which prefer the part's own
// vertices and avoid those that other parts have `claimed`.
void join_pins(const Graph& graph, std::span<const Vertex> pins, std::vector<Part>& parts,
               std::vector<Part>& claimed, Random& random, const Control& control) {
  constexpr Weight kUnreached = kMaxTotalWeight;
  const Part part = parts[pins[0]];
  std::vector<Weight> distance(parts.size(), kUnreached);
  std::vector<Vertex> before(parts.size(), -1);
  LeastFirst<std::pair<Weight, Vertex>> queue;
  queue.emplace(distance[pins[0]] = 0, pins[0]);
  for (std::size_t joined = 1; joined < pins.size() && !queue.empty() && !control.stopped();) {
    const auto [far, v] = queue.top();
    queue.pop();
    if (far > distance[v]) continue;
    if (far > 0 && claimed[v] == part) {
      for (Vertex u = v; distance[u] > 0; u = before[u]) {
        joined += claimed[u] == part;
        parts[u] = claimed[u] = part;
        queue.emplace(distance[u] = 0, u);
      }
      continue;
    }
    for (Arc a : graph.arcs(v)) {
      const Vertex u = graph.head[a];
      const Weight further = far + (parts[u] == part ? 1 : 4 + random.below(12));
      if ((claimed[u] == kNoPart || claimed[u] == part) && further < distance[u])
        before[u] = v, queue.emplace(distance[u] = further, u);
    }
  }
}

}  // namespace

void grow(const Graph& graph, const Limits& limits, std::span<const Weight> targets,
          std::vector<Part>& parts, std::uint64_t seed) {
  Random random(seed);
  std::vector<Vertex> order = shuffled(graph.vertex_count(), random);
  seed_empty_parts(graph, limits, parts, order, random);
  struct Front {
    std::vector<Vertex> vertices;
    std::size_t next = 0;
    Weight load = 0;
  };
  std::vector<Front> fronts(limits.part_count());
  const auto take = [&](Vertex v, Part part) {
    parts[v] = part;
    fronts[part].load += graph.vertex_weight[v];
    for (Arc a : graph.arcs(v))
      if (parts[graph.head[a]] == kNoPart) fronts[part].vertices.push_back(graph.head[a]);
  };
  for (Vertex v : order)
    if (parts[v] != kNoPart) take(v, parts[v]);
  // A part that is walled in starts a new piece, but a connected one only as a last resort.
  for (const bool may_leap : {!limits.connected, true}) {
    LeastFirst<std::pair<double, Part>> emptiest;
    const auto enqueue = [&](Part part) {
      const double target = static_cast<double>(targets[part]);
      emptiest.emplace((static_cast<double>(fronts[part].load) + 1) / (target + 0.5), part);
    };
    for (Part part = 0; part < limits.part_count(); ++part) enqueue(part);
    while (!emptiest.empty()) {
      const Part part = emptiest.top().second;
      emptiest.pop();
      auto& [vertices, next, load] = fronts[part];
      while (next < vertices.size() && parts[vertices[next]] != kNoPart) ++next;
      while (!order.empty() && parts[order.back()] != kNoPart) order.pop_back();
      if (order.empty()) return;
      if (next == vertices.size() && !may_leap) continue;
      take(next < vertices.size() ? vertices[next] : order.back(), part);
      enqueue(part);
    }
  }
}

void keep_main_pieces(const Graph& graph, const Limits& limits, std::vector<Part>& parts,
                      std::uint64_t seed, const Control& control) {
  Random random(seed);
  std::vector<std::vector<Vertex>> pins(limits.part_count());
  for (Vertex v : graph.vertices())
    if (limits.pinned[v] != kNoPart) pins[limits.pinned[v]].push_back(v);
  std::vector<Part> claimed = limits.pinned;
  for (Part part : shuffled(limits.part_count(), random)) {
    random.shuffle(pins[part]);
    if (pins[part].size() > 1 && !control.stopped())
      join_pins(graph, pins[part], parts, claimed, random, control);
  }
  const Pieces pieces(graph, parts);
  std::vector<Vertex> heaviest(limits.part_count(), -1);
  for (Vertex piece = 0; piece < pieces.count(); ++piece) {
    if (pieces.part[piece] == kNoPart) continue;
    Vertex& held = heaviest[pieces.part[piece]];
    if (held < 0 || pieces.weight[piece] > pieces.weight[held]) held = piece;
  }
  std::vector<char> kept(pieces.count());
  for (Part part = 0; part < limits.part_count(); ++part) {
    for (Vertex v : pins[part]) kept[pieces.of[v]] = true;
    if (pins[part].empty() && heaviest[part] >= 0) kept[heaviest[part]] = true;
  }
  for (Vertex v : graph.vertices())
    if (!kept[pieces.of[v]]) parts[v] = kNoPart;
}

Vertex count_strays(const Graph& graph, std::span<const Part> parts, Part part_count) {
  std::vector<char> seen(part_count);
  Vertex strays = 0;
  for (Part part : Pieces(graph, parts).part) strays += std::exchange(seen[part], true);
  return strays;
}

}  // namespace evencut
