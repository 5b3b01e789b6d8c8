
#include "branch/bisection_search.hpp"
#include "check.hpp"
#include "flow/split_graph.hpp"
#include "multilevel/separator_search.hpp"
#include "treewidth/elimination.hpp"
#include "treewidth/table_solver.hpp"

namespace evencut::tests {
namespace {

constexpr Weight kNone = kMaxTotalWeight + 1;

// The value of an assignment, or kNone if it breaks a rule.
template <class Parts>
Weight value_under(const TableRules& rules, const Graph& graph, const Parts& parts) {
  std::vector<Weight> load(rules.parts + 1);
  std::vector<Arc> inside;
  Weight cut = 0;
  for (Vertex v : graph.vertices()) {
    load[parts[v]] += graph.vertex_weight[v];
    for (Arc a : graph.arcs(v)) {
      if (rules.separator && parts[v] + parts[graph.head[a]] == 1) return kNone;
      if (parts[v] == parts[graph.head[a]]) inside.push_back(a);
      if (parts[v] < parts[graph.head[a]]) cut += graph.arc_weight[a];
    }
  }
  std::int32_t components = 0;
  Vertex groups = 0;
  const std::vector<Vertex> group = groups_joined_by(graph, inside);
  for (Vertex v : graph.vertices())
    if (group[v] == groups) ++groups, components += parts[v] < rules.parts;
  if (rules.counts_components() && components != rules.components) return kNone;
  if (*std::max_element(load.begin(), load.end() - 1) > rules.capacity) return kNone;
  return rules.separator ? load.back() : cut;
}

// Also kNone if the sides differ by more than 1.
Weight balanced_separator(const Graph& graph, const std::vector<Side>& parts) {
  Weight difference = 0;
  for (Vertex v : graph.vertices())
    difference += ((parts[v] == 0) - (parts[v] == 1)) * graph.vertex_weight[v];
  return std::abs(difference) > 1 ? kNone
                                  : value_under({2, true, -1, kMaxTotalWeight, 1}, graph, parts);
}

const Test separator_tables(
    "the tables agree with brute force, and trace every outcome", 400, [](Random& random) {
      const Graph graph = random_graph(random, 6);
      const bool separator = random.below(2);
      const std::int32_t parts = separator ? 2 : 1 + random.below(4);
      const Weight share = graph.total_vertex_weight / parts;
      const TableRules rules{parts, separator, random.below(2) ? -1 : random.below(4),
                             share + share / 4 * random.below(3), kNone};
      Weight optimum = kNone, found = kNone;
      for_each_assignment(graph, parts + separator, [&](const std::vector<Side>& sides) {
        optimum = std::min(optimum, value_under(rules, graph, sides));
      });
      const Control control;
      std::vector<Vertex> order = least_degree_order(graph, 2, control);
      if (random.below(2)) random.shuffle(order);
      check(bags_of(graph, order, 6).first.size() == order.size() + 1);
      TableSolver solver(graph, order, rules, 1 << 30);
      while (!solver.finished()) solver.run(1, control);
      const std::vector<Run> outcomes = solver.outcomes();
      for (std::size_t i = 0; i < outcomes.size(); ++i) {
        found = std::min(found, outcomes[i].cost);
        check(value_under(rules, graph, solver.trace(i, outcomes[i].high, control).value()) <=
              outcomes[i].cost);
      }
      check(found == optimum);
    });

const Test split("a search of the split graph finds the lightest separator", 400,
                 [](Random& random) {
                   const Graph graph = random_graph(random, 6);
                   if (graph.total_vertex_weight > kMaxTotalWeight / 2) return;
                   Weight optimum = kNone, found = kNone;
                   for_each_assignment(graph, 3, [&](const std::vector<Side>& parts) {
                     optimum = std::min(optimum, balanced_separator(graph, parts));
                   });
                   const Weight limit = graph.total_vertex_weight + 1;
                   const std::array<bool, 6> kept{};
                   const Graph split =
                       split_vertices(graph, std::span(kept).first(graph.vertex_count()), limit);
                   for (BisectionSearch search(split, {limit, limit}, limit, {});
                        !search.finished();) {
                     const auto sides = search.run(1, Control());
                     if (!sides) continue;
                     std::vector<Side> parts;
                     for (Vertex v : graph.vertices())
                       parts.push_back((*sides)[2 * v] ? 1 : (*sides)[2 * v + 1] ? 2 : 0);
                     found = balanced_separator(graph, parts);
                   }
                   check(found == optimum);
                 });

const Test separator_moves("local search keeps the sides apart", 300, [](Random& random) {
  const Graph graph = random_graph(random, 25);
  std::vector<Side> parts(graph.vertex_count(), 2);
  move_separator(graph, 1, parts, 1, Control());
  check(value_under({2, true, -1, kMaxTotalWeight, 1}, graph, parts) <= graph.total_vertex_weight);
});

}  // namespace
}  // namespace evencut::tests
