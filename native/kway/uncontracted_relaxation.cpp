#include "kway/uncontracted_relaxation.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <stdexcept>
#include <utility>

#include "kway/pieces.hpp"
#include "kway/reduced_costs.hpp"
#include "kway/vertex_choice.hpp"

namespace evencut {

UncontractedRelaxation::UncontractedRelaxation(const Graph& graph, std::vector<Weight> least,
                                               std::vector<Weight> most, Weight cutoff,
                                               const KwayParameters& parameters)
    : graph_(std::make_shared<Graph>(graph)),
      rules_{std::move(least), std::move(most), {}},
      parameters_(parameters),
      relaxation_(std::make_shared<Relaxation>(Quotient(graph, parameters.max_width, Control()),
                                               part_count(), cutoff)) {}

Domains UncontractedRelaxation::domains_of(std::span<const std::uint8_t> allowed) const {
  const Part parts = part_count();
  if (std::ssize(allowed) != std::int64_t{graph_->vertex_count()} * parts)
    throw std::invalid_argument("each vertex needs a flag for each part");
  std::vector<PartDecision> decisions;
  for (Vertex v : graph_->vertices()) {
    const auto flags = allowed.subspan(std::size_t{1} * v * parts, parts);
    if (std::ranges::count(flags, 0) == parts) throw std::invalid_argument("a vertex has no part");
    for (Part part = 0; part < parts; ++part)
      if (!flags[part]) decisions.emplace_back(v, ~part);
  }
  return {*graph_, *graph_, rules_, decisions};
}

UncontractedRelaxation UncontractedRelaxation::solved(std::span<const std::uint8_t> allowed,
                                                      Weight threshold,
                                                      const Control& control) const {
  const Domains domains = domains_of(allowed);
  const Quotient& finer = relaxation_->quotient;
  std::vector<Vertex> alone(finer.member.size());
  std::iota(alone.begin(), alone.end(), 0);
  const auto next = std::make_shared<Relaxation>(Quotient(finer, alone, domains), *relaxation_);
  UncontractedRelaxation child = *this;
  child.work_ = next->solve(domains, threshold, parameters_, control) + std::ssize(allowed) +
                3 * Work{finer.graph.arc_count()};
  child.relaxation_ = next;
  return child;
}

Vertex UncontractedRelaxation::branching_vertex(std::span<const std::uint8_t> allowed,
                                                Weight threshold, bool connected) {
  Domains domains = domains_of(allowed);
  const auto free = std::ranges::find(domains.parts(), kUnplaced);
  if (free == domains.parts().end()) throw std::invalid_argument("no vertex is free");
  std::vector<Part> guess;
  for (Vertex v : graph_->vertices()) {
    const Vertex group = relaxation_->quotient.group_of[v];
    if (domains.part(v) != kUnplaced)
      domains.set_opened(domains.part(v), true);
    else if (!relaxation_->quotient.is_free(group))
      throw std::invalid_argument("a vertex has left its only part");
    guess.push_back(relaxation_->likeliest_part(group, domains));
  }
  const ReducedCosts costs(*relaxation_, domains, threshold);
  work_ += costs.work();
  if (costs.refutes()) return static_cast<Vertex>(free - domains.parts().begin());
  const auto suspects =
      connected ? Pieces(*graph_, guess).suspects(domains) : std::vector<Vertex>();
  return choose_vertex(*relaxation_, costs, domains, suspects, threshold, parameters_, work_);
}

std::vector<double> UncontractedRelaxation::memberships() const {
  std::vector<double> values;
  for (Vertex group : relaxation_->quotient.group_of)
    for (Part part = 0; part < part_count(); ++part)
      values.push_back(relaxation_->x.at(group, part));
  return values;
}

std::vector<double> UncontractedRelaxation::prices() const {
  const auto total = static_cast<double>(std::max<Weight>(graph_->total_vertex_weight, 1));
  std::vector<double> values;
  for (Part part = 0; part < part_count(); ++part)
    values.push_back(relaxation_->price.at(0, part) * relaxation_->cost_unit / total);
  return values;
}

// Arcs that the quotient has merged share its flow in proportion to their weights.
std::vector<double> UncontractedRelaxation::flows() const {
  const Quotient& quotient = relaxation_->quotient;
  std::map<std::pair<Vertex, Vertex>, std::size_t> edge_at;
  for (std::size_t e = 0; e < quotient.edges.size(); ++e)
    edge_at[{quotient.edges[e].low, quotient.edges[e].high}] = e;
  std::vector<double> values(std::size_t{1} * graph_->arc_count() * part_count());
  for (Arc a = 0; a < graph_->arc_count(); ++a) {
    const Vertex from = quotient.group_of[graph_->tail(a)], to = quotient.group_of[graph_->head[a]];
    if (from == to || graph_->arc_weight[a] == 0) continue;
    const std::size_t e = edge_at.at({std::min(from, to), std::max(from, to)});
    const double fraction = static_cast<double>(graph_->arc_weight[a]) /
                            static_cast<double>(quotient.graph.arc_weight[quotient.arc_of_edge[e]]);
    const double scale = (to < from ? fraction : -fraction) * relaxation_->cost_unit;
    for (Part part = 0; part < part_count(); ++part)
      values[std::size_t{1} * a * part_count() + part] = scale * relaxation_->flow.at(e, part);
  }
  return values;
}

}  // namespace evencut
