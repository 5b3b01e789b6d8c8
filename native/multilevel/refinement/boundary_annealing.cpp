#include "multilevel/refinement/boundary_annealing.hpp"

#include <cmath>

#include "multilevel/refinement/domain_sweeps.hpp"

namespace evencut::multilevel {
namespace {

// Of the boundary. Typical values are geometric means, which a few giants do not sway.
struct Scales {
  double edge_weight, vertex_weight, cut;
};

Scales measure(const Level& level, const Part* parts, const DomainSweeps& sweeps,
               double dense_degree) {
  constexpr Vertex kSampled = 256;
  double edge_logs = 0, vertex_logs = 0, with_edges = 0, with_weight = 0, across = 0;
  const std::vector<Vertex> sample = sweeps.sample_of_boundary(kSampled);
  for (Vertex v : sample) {
    double sum = 0;
    level.for_neighbours(v, [&](Vertex u, EdgeWeight weight) {
      sum += weight, across += parts[u] != parts[v] ? weight : 0;
    });
    const double thinning = std::sqrt(std::max(1.0, level.degree(v) / dense_degree));
    if (sum > 0) edge_logs += std::log(sum / thinning), ++with_edges;
    if (level.weight(v) > 0)
      vertex_logs += std::log(static_cast<double>(level.weight(v))), ++with_weight;
  }
  return {std::exp(edge_logs / std::max(with_edges, 1.0)),
          std::exp(vertex_logs / std::max(with_weight, 1.0)),
          across / 2 * sweeps.boundary_count() / static_cast<double>(sample.size())};
}

// The mean excess of the part that a unit of excess lies in.
double typical_excess(const PartLimits& limits, const std::vector<Weight>& loads) {
  double sum = 0, squares = 0;
  for (Part part = 0; part < limits.count(); ++part) {
    const auto excess = static_cast<double>(std::max(
        {Weight{0}, loads[part] - limits.capacities[part], limits.minimums[part] - loads[part]}));
    sum += excess, squares += excess * excess;
  }
  return squares / std::max(sum, 1.0);
}

}  // namespace

void anneal_boundary(const Level& level, const PartLimits& limits, Assignment& assignment,
                     std::vector<double>& prices, double budget, Context& context) {
  constexpr double kFrozen = 1e-3;
  if (context.gives_up_on(level.vertex_count)) return;
  const RefinementParameters& tuning = context.parameters.refinement;
  DomainSweeps sweeps(level, limits, assignment, context);
  if (sweeps.boundary_count() == 0) return;
  const Scales scales = measure(level, assignment.parts.get(), sweeps, tuning.dense_degree);
  const double unit = 1 / scales.vertex_weight;
  const auto count = static_cast<int>(std::clamp<double>(
      budget / static_cast<double>(sweeps.boundary_size()), tuning.min_sweeps, tuning.max_sweeps));
  // Moves at random make a part's weight wander by the root of its boundary.
  const double swing = std::max(
      tuning.min_swing,
      tuning.swing * std::sqrt(sweeps.boundary_count() / static_cast<double>(limits.count())));
  std::vector<double> shifts(limits.count());
  double damping = 1, rise = 0;
  for (int done = 0; done < count && !sweeps.is_given_up(); ++done) {
    if (context.control.stopped()) done = std::max(done, count - tuning.hurried_sweeps);
    const double progress = done / (count - 1.0);
    // A spring that pulled harder than the edges hold would tear the boundary apart.
    const double stiffness =
        scales.edge_weight /
        std::max(swing * swing, typical_excess(limits, assignment.loads) * unit / tuning.max_force);
    const double max_shift = tuning.max_price * scales.edge_weight / stiffness;
    for (Part part = 0; part < limits.count(); ++part) {
      const Weight load = assignment.loads[part];
      const double shift = prices[part] / (stiffness * unit);
      const double over = static_cast<double>(load - limits.capacities[part]) * unit + shift;
      const double under = static_cast<double>(limits.minimums[part] - load) * unit - shift;
      const double stretch = std::max(over, 0.0) - std::max(under, 0.0);
      shifts[part] =
          std::clamp(std::lerp(shift, stretch, tuning.price_rate), -max_shift, max_shift);
      prices[part] = shifts[part] * stiffness * unit;
    }
    const double heat =
        done == count - 1 ? kFrozen : damping * std::lerp(tuning.hot, tuning.cold, progress);
    const double change = sweeps.sweep({heat * scales.edge_weight, stiffness, unit, shifts});
    // Some graphs melt at a heat that suits others.
    rise += change;
    if (change > 0 && rise > tuning.max_rise * (1 - progress) * scales.cut)
      damping *= tuning.quenching;
  }
}

}  // namespace evencut::multilevel
