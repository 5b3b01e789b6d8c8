#include "multilevel/partitioner.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "multilevel/balancing/rebalancer.hpp"
#include "multilevel/coarsening/hierarchy.hpp"
#include "multilevel/finest_level.hpp"
#include "multilevel/initial/blocks.hpp"
#include "multilevel/refinement/boundary_annealing.hpp"

namespace evencut::multilevel {
namespace {

// A thread needs so many vertices and arcs to pay for its start.
constexpr Work kMinSizeForThread = 25'000;

void check(const Request& request) {
  const Part count = request.limits.count();
  const auto fits = [&](std::span<const Part> parts, Part lowest) {
    return parts.empty() ||
           (std::ssize(parts) == request.graph.vertex_count() &&
            std::ranges::all_of(parts, [&](Part part) { return lowest <= part && part < count; }));
  };
  if (count == 0 || std::ssize(request.limits.minimums) != count ||
      !fits(request.pinned, kNoPart) || !fits(request.start, 0))
    throw std::invalid_argument("the limits, the pins and the start must fit the graph");
}

Buffer<Part> pinned_start(const Level& finest, std::span<const Part> start) {
  Buffer<Part> parts = make_buffer<Part>(start.size());
  for (Vertex v = 0; v < finest.vertex_count; ++v)
    parts[v] = finest.pin(v) == kNoPart ? start[v] : finest.pin(v);
  return parts;
}

Assignment assignment_of(const Level& level, Buffer<Part> parts, Part count) {
  Assignment assignment{std::move(parts), std::vector<Weight>(count),
                        make_buffer<bool>(level.vertex_count)};
  for (Vertex v = 0; v < level.vertex_count; ++v)
    assignment.loads[assignment.parts[v]] += level.weight(v), assignment.near_cut[v] = true;
  return assignment;
}

void project(Hierarchy& hierarchy, Assignment& assignment, ThreadPool& pool) {
  Buffer<Vertex> map = hierarchy.uncoarsen();
  const Vertex count = hierarchy.top().vertex_count;
  Buffer<bool> near_cut = make_buffer<bool>(count);
  pool.for_ranges(count, kRangeLength, [&](Vertex begin, Vertex end, int) {
    for (Vertex v = begin; v < end; ++v)
      near_cut[v] = assignment.near_cut[map[v]], map[v] = assignment.parts[map[v]];
  });
  assignment.parts = std::move(map);
  assignment.near_cut = std::move(near_cut);
}

class Run {
 public:
  Run(const Level& finest, const PartLimits& limits, Context& context)
      : finest_(finest),
        limits_(limits),
        context_(context),
        hierarchy_(finest),
        depth_(std::max(1.0, std::ceil(std::log2(limits.count())))) {}

  Assignment from_nothing() {
    const InitialParameters& tuning = context_.parameters.initial;
    // The first splits decide the most, so they get more vertices than the later ones.
    const double wanted =
        std::max(tuning.vertices_per_block * std::min(limits_.count(), tuning.first_blocks),
                 tuning.coarsest_fraction * finest_.vertex_count / depth_);
    while (hierarchy_.coarsen(wanted, context_)) {
    }
    const Level& top = hierarchy_.top();
    Buffer<Part> parts = make_buffer<Part>(top.vertex_count);
    std::fill_n(parts.get(), top.vertex_count, 0);
    return uncoarsen(Blocks(limits_, finest_.total_weight, false),
                     assignment_of(top, std::move(parts), 1),
                     context_.parameters.refinement.min_fill);
  }

  Assignment from(Buffer<Part> parts) {
    const double wanted = context_.parameters.initial.vertices_per_block * limits_.count();
    while (hierarchy_.coarsen(wanted, context_, &parts)) {
    }
    return uncoarsen(Blocks(limits_, finest_.total_weight, true),
                     assignment_of(hierarchy_.top(), std::move(parts), limits_.count()), 0);
  }

 private:
  Assignment uncoarsen(Blocks blocks, Assignment assignment, double min_fill) {
    std::vector<double> prices;
    while (true) {
      const Level& level = hierarchy_.top();
      split_as_far_as_the_level_allows(blocks, assignment);
      if (std::ssize(prices) != blocks.count()) prices.assign(blocks.count(), 0);
      const PartLimits limits = blocks.limits(min_fill);
      anneal_boundary(level, limits, assignment, prices, budget(blocks), context_);
      seed_empty_blocks(limits, assignment);
      if (hierarchy_.is_at_finest()) return assignment;
      project(hierarchy_, assignment, context_.pool);
    }
  }

  // A block without a vertex has no boundary to grow from.
  void seed_empty_blocks(const PartLimits& limits, Assignment& assignment) {
    PartLimits loose{limits.minimums, std::vector<Weight>(limits.count(), finest_.total_weight)};
    for (Weight& minimum : loose.minimums) minimum = std::min<Weight>(minimum, 1);
    rebalance(hierarchy_.top(), loose, assignment, context_);
  }

  void split_as_far_as_the_level_allows(Blocks& blocks, Assignment& assignment) {
    const InitialParameters& tuning = context_.parameters.initial;
    const Level& level = hierarchy_.top();
    const double affordable = tuning.effort * static_cast<double>(finest_.size()) /
                              (depth_ * static_cast<double>(level.size()));
    while (!blocks.are_parts()) {
      const double needed =
          tuning.vertices_per_block * std::min(2.0 * blocks.count(), 1.0 * limits_.count());
      if (blocks.count() > 1 && level.vertex_count < needed && !hierarchy_.is_at_finest()) return;
      if (context_.gives_up_on(depth_ * static_cast<double>(level.size())))
        return blocks.slice(level, assignment);
      const double attempts =
          std::clamp<double>(affordable, blocks.count() == 1 ? 2 : 1, tuning.max_attempts);
      blocks.split(level, assignment, context_.control.stopped() ? 1 : static_cast<int>(attempts),
                   context_);
    }
  }

  // Finer levels get more, and so do more parts.
  double budget(const Blocks& blocks) const {
    const RefinementParameters& tuning = context_.parameters.refinement;
    const double fineness =
        hierarchy_.top().vertex_count / static_cast<double>(finest_.vertex_count);
    return (blocks.are_parts() ? tuning.effort : tuning.block_effort) *
           std::sqrt(fineness * std::max(depth_, 2.0)) * static_cast<double>(finest_.size());
  }

  const Level& finest_;
  const PartLimits& limits_;
  Context& context_;
  Hierarchy hierarchy_;
  const double depth_;  // of the recursive bisection
};

}  // namespace

Outcome partition(const Request& request, const Parameters& parameters, const Control& control) {
  check(request);
  const Level finest = finest_level(request.graph, request.pinned);
  if (finest.vertex_count == 0) return {{}, std::ranges::max(request.limits.minimums) == 0, 0};
  ThreadPool pool(
      static_cast<int>(std::min<Work>(request.threads, 1 + finest.size() / kMinSizeForThread)));
  Context context{parameters, control, pool, SplitMix(request.seed)};
  Run run(finest, request.limits, context);
  Assignment assignment =
      request.start.empty() ? run.from_nothing() : run.from(pinned_start(finest, request.start));
  const bool is_balanced = rebalance(finest, request.limits, assignment, context);
  const Part* const parts = assignment.parts.get();
  return {{parts, parts + finest.vertex_count}, is_balanced, context.work};
}

}  // namespace evencut::multilevel
