#include <limits>
#include <numeric>

#include "bounds/set_partitioning.hpp"
#include "check.hpp"
#include "kway/kway_search.hpp"
#include "kway/reduced_costs.hpp"
#include "treewidth/least_fill.hpp"

namespace evencut::tests {
namespace {

constexpr Weight kNoAnswer = kMaxTotalWeight + 1;

template <class Parts>
Weight cut_of(const Graph& graph, const Parts& parts) {
  Weight cut = 0;
  for (Vertex v : graph.vertices())
    for (Arc a : graph.arcs(v))
      if (parts[v] < parts[graph.head[a]]) cut += graph.arc_weight[a];
  return cut;
}

bool keeps(const Graph& graph, const KwayRules& rules, const std::vector<Side>& parts) {
  std::vector<Weight> load(rules.most.size());
  for (Vertex v : graph.vertices()) load[parts[v]] += graph.vertex_weight[v];
  for (std::size_t p = 0; p < load.size(); ++p)
    if (load[p] < rules.least[p] || load[p] > rules.most[p]) return false;
  return std::ranges::all_of(rules.pins, [&](auto pin) { return parts[pin.first] == pin.second; });
}

Weight least_cut(const Graph& graph, const KwayRules& rules) {
  Weight best = kNoAnswer;
  for_each_assignment(graph, static_cast<int>(rules.most.size()), [&](const auto& parts) {
    if (keeps(graph, rules, parts)) best = std::min(best, cut_of(graph, parts));
  });
  return best;
}

Graph with_small_weights(const Graph& graph) {
  std::vector<Weight> arc_weight = graph.arc_weight, vertex_weight = graph.vertex_weight;
  for (Weight& weight : arc_weight) weight = weight % 5 * 1000;
  for (Weight& weight : vertex_weight) weight %= 61;
  return {graph.first, graph.head, arc_weight, vertex_weight};
}

// No tuning may change the answer, so few iterations and a diagonal system are tried too.
KwayParameters tuning(Random& random) {
  return {.edge_penalty = 3.5f,
          .vertex_penalty = 1.5f,
          .exclusion_penalty = 0.3f,
          .pressure_penalty = 2,
          .load_penalty = 1,
          .over_relaxation = 1.5f,
          .iterations_per_check = 1 + random.below(5),
          .min_iterations = 1,
          .max_iterations = 1 + random.below(40),
          .gap_per_slack = 1,
          .min_gap = 0.5f,
          .max_width = random.below(6),
          .max_fill = random.below(4) ? 8.f : 0.f,
          .min_shrinkage = 0.25f,
          .min_round_shrinkage = 0.03f,
          .candidates = 3,
          .probe_phases = 3,
          .probe_price = 1.3f,
          .probe_floor = 0.1f,
          .onward_fraction = 0.7f,
          .min_doubt = 0.15f,
          .stray_doubt = 0.5f,
          .max_warm_start_bytes = random.below(4000)};
}

const Test kway_search(
    "a search for parts and its shared branches find the least cut", 300, [](Random& random) {
      const Graph graph = random_graph(random, 6);
      const Weight total = graph.total_vertex_weight;
      const Part count = 1 + random.below(4);
      KwayRules rules;
      for (Part part = 0; part < count; ++part) {
        rules.least.push_back(random.below(4) ? 0 : total / (2 * count));
        rules.most.push_back(total / count + (random.below(4) ? total / 8 : total / 3) + 1);
      }
      for (Vertex v : graph.vertices())
        if (!random.below(8)) rules.pins.emplace_back(v, random.below(count));
      Control control;
      std::vector<std::vector<PartDecision>> open{{}};
      while (!open.empty()) {
        KwaySearch part_search(graph, graph, rules, kNoAnswer, open.back(), tuning(random));
        open.pop_back();
        for (int step = 0; step < 6 || random.below(4); ++step) {
          if (const auto found = part_search.run(1, control))
            control.lower_cutoff(cut_of(graph, *found));
          if (random.below(4)) continue;
          if (auto branch = part_search.split()) open.push_back(std::move(*branch));
        }
        for (auto& branch : part_search.open_branches()) open.push_back(std::move(branch));
      }
      check(control.cutoff() == least_cut(graph, rules));
    });

// Any flows and prices must do, so these are noise around a solution, or not even numbers.
const Test fixing(
    "reduced costs keep every partition within the threshold", 400, [](Random& random) {
      const Graph drawn = random_graph(random, 6);
      const Graph graph = random.below(3) ? with_small_weights(drawn) : drawn;
      const Weight total = graph.total_vertex_weight;
      const Part count = 2 + random.below(2);
      KwayRules rules;
      for (Part part = 0; part < count; ++part) {
        rules.least.push_back(random.below(3) ? 0 : total / (2 * count));
        rules.most.push_back(total / count + total / (3 + random.below(6)) + part);
      }
      for (Vertex v : graph.vertices())
        if (!random.below(3)) rules.pins.emplace_back(v, random.below(count));
      const Weight best = least_cut(graph, rules);
      if (best == kNoAnswer) return;
      const Weight threshold = std::min(best + 1000 * random.below(2), graph.total_edge_weight);
      Domains domains(graph, graph, rules, {});
      check(domains.propagate(threshold + 1));

      const Relaxation whole(Quotient(graph, 4, Control()), count, threshold + 1);
      std::vector<Vertex> alone(graph.vertex_count());
      std::iota(alone.begin(), alone.end(), 0);
      Relaxation relaxation(Quotient(whole.quotient, alone, domains), whole);
      relaxation.solve(domains, threshold, tuning(random), Control());
      const float noises[] = {0, 0.01f, 0.3f, 1e20f, std::numeric_limits<float>::quiet_NaN()};
      const float noise = noises[random.below(5)];
      for (PartTable* table : {&relaxation.flow, &relaxation.price})
        for (Lanes& lanes : table->values)
          lanes[random.below(count)] += noise * static_cast<float>(random.below(3) - 1);

      const ReducedCosts costs(relaxation, domains, threshold);
      check(!costs.refutes());
      Work work = 0;
      const std::vector<Vertex> leader = costs.inseparable_groups(0, work);
      costs.exclude_dear_parts(domains);
      const Quotient& quotient = relaxation.quotient;
      for_each_assignment(graph, count, [&](const auto& parts) {
        if (!keeps(graph, rules, parts) || cut_of(graph, parts) > threshold) return;
        for (Vertex v : graph.vertices()) {
          check(domains.allows(v, parts[v]));
          check(parts[v] == parts[quotient.member[leader[quotient.group_of[v]]]]);
        }
      });
    });

const Test pricing_tables("the tables find the cheapest set", 1500, [](Random& random) {
  const Graph graph = with_small_weights(random_graph(random, 8));
  std::vector<Vertex> order(graph.vertex_count()), members;
  std::iota(order.begin(), order.end(), 0);
  random.shuffle(order);
  std::vector<float> prizes;
  std::vector<Relation> arcs(graph.arc_count()), vertices;
  const auto relation = [&] {
    return static_cast<Relation>(random.below(5) ? 0 : random.below(3));
  };
  for (Vertex v : graph.vertices()) {
    prizes.push_back(static_cast<float>(random.below(9000) - 3000));
    vertices.push_back(relation());
    for (Arc a : graph.arcs(v)) arcs[a] = arcs[graph.reverse[a]] = relation();
  }
  const Weight most = random.below(220), least = random.below(static_cast<int>(most) + 1);
  const auto value_of = [&](const std::vector<Side>& in) {
    Weight load = 0, value = cut_weight(graph, in);
    for (Vertex v : graph.vertices()) {
      load += in[v] * graph.vertex_weight[v], value -= in[v] * static_cast<Weight>(prizes[v]);
      if (vertices[v] == (in[v] ? kApart : kTogether)) return kNoAnswer;
      for (Arc a : graph.arcs(v))
        if (in[v] && arcs[a] == (in[graph.head[a]] ? kApart : kTogether)) return kNoAnswer;
    }
    return least <= load && load <= most ? value : kNoAnswer;
  };
  Weight best = kNoAnswer;
  for_each_assignment(graph, 2, [&](const auto& in) { best = std::min(best, value_of(in)); });

  Pricing cheapest(graph, order, most + random.below(3));
  std::vector<Pricing::Wanted> wanted{{least, most}};
  if (best != kNoAnswer && random.below(4))
    wanted[0].ceiling = static_cast<double>(best + 1000 * random.below(2));
  cheapest.fill(prizes, arcs, vertices, wanted);
  const float found = cheapest.cheapest(least, most, members);
  if (best == kNoAnswer) return check(found > 1e30f);
  std::vector<Side> in(graph.vertex_count());
  for (Vertex v : members) in[v] = 1;
  check(found == static_cast<float>(best) && value_of(in) == best);
  for (const Pricing::Set& set : cheapest.scattered_sets(least, most, 4, {})) {
    std::ranges::fill(in, 0);
    for (Vertex v : set.members) in[v] = 1;
    check(value_of(in) == static_cast<Weight>(set.value));
  }
});

const Test columns("one child of a column bound allows the least cut", 60, [](Random& random) {
  const Graph graph = with_small_weights(random_graph(random, 6));
  const Weight most = graph.total_vertex_weight / 3 + random.below(9);
  const Weight best = least_cut(graph, {{0, 0, 0}, {most, most, most}, {}});
  const std::vector<Vertex> order = least_fill_order(graph, random.below(6), 0.5, random);
  Pricing cheapest(graph, order, most);
  const auto improved = [&](SetPartitioningBound bound) {
    bound.improve(cheapest, 2 * graph.total_edge_weight, 40, Control());
    return bound;
  };
  const SetPartitioningBound root =
      improved({graph, {{0, most, 3}}, std::vector<std::int32_t>(graph.vertex_count(), -1)});
  check(root.bound() / 2 <= best);
  if (!graph.arc_count()) return;
  const Arc arc = random.below(graph.arc_count());
  check(std::min(improved(root.decided(arc, kTogether)).bound(),
                 improved(root.decided(arc, kApart)).bound()) /
            2 <=
        best);
});

}  // namespace
}  // namespace evencut::tests
