#include "enumeration/exact_cover.hpp"

#include <algorithm>
#include <stdexcept>

namespace evencut {
namespace {

// Counting this many parts is enough to tell a rare vertex.
constexpr std::size_t kCountedParts = 2000;

Vertex rarest_vertex(std::span<const PricedPart> parts, const VertexSet& among) {
  std::array<std::int32_t, VertexSet::kMaxVertices> counts{};
  for (std::size_t i = 0; i < parts.size(); i += 1 + parts.size() / kCountedParts) {
    parts[i].members.for_each([&](Vertex v) { ++counts[v]; });
  }
  Vertex rarest = among.first();
  among.for_each([&](Vertex v) { rarest = counts[v] < counts[rarest] ? v : rarest; });
  return rarest;
}

}  // namespace

ExactCover::ExactCover(const PartEnumerator& pricing, const Graph& exact,
                       std::vector<PricedPart> parts, std::int32_t part_count, std::int32_t floor,
                       std::int64_t allowance)
    : pricing_(pricing),
      exact_(exact),
      parts_(std::move(parts)),
      part_count_(part_count),
      floor_(floor),
      allowance_(allowance) {
  if (part_count < 2 || exact.vertex_count() == 0 ||
      exact.vertex_count() != pricing.graph().vertex_count()) {
    throw std::invalid_argument("a cover needs two parts, and the graph that was priced");
  }
  for (PricedPart& part : parts_) part.cost -= floor;
  const Vertex v = rarest_vertex(parts_, VertexSet::below(exact.vertex_count()));
  std::erase_if(parts_, [&](const PricedPart& part) {
    if (part.members.has(v)) branches_.push_back(part);
    return part.members.has(v);
  });
}

class ExactCover::Search {
 public:
  Search(const ExactCover& cover, const Control& control)
      : cover_(cover), control_(control), lists_(cover.part_count_) {}

  // Takes the part, and covers the rest of the open vertices from the list.
  void take(const PricedPart& part, VertexSet open, std::int64_t allowance,
            std::span<const PricedPart> list) {
    open = open - part.members;
    allowance -= part.cost;
    if (!open.any() || allowance < 0 || control_.stopped()) return;
    taken_.push_back(part.members);
    if (std::ssize(taken_) + 1 < cover_.part_count_) {
      branch(open, allowance, list);
    } else {
      outcome.work += 20;
      const auto cost = cover_.pricing_.cost_of(open);
      if (cost && *cost - cover_.floor_ <= allowance) record();
    }
    taken_.pop_back();
  }

  CoverOutcome outcome;

 private:
  void branch(const VertexSet& open, std::int64_t allowance, std::span<const PricedPart> list) {
    std::vector<PricedPart>& fitting = lists_[taken_.size()];
    fitting.clear();
    const auto affordable = std::ranges::upper_bound(list, allowance, {}, &PricedPart::cost);
    VertexSet covered;
    for (const PricedPart& part : std::span(list.begin(), affordable)) {
      if ((part.members - open).any()) continue;
      fitting.push_back(part);
      covered = covered | part.members;
    }
    outcome.work += 4 + (affordable - list.begin()) / 5;
    if (covered != open) return;
    const Vertex v = rarest_vertex(fitting, open);
    outcome.work += 10 + 2 * std::min(fitting.size(), kCountedParts);
    for (const PricedPart& part : fitting) {
      if (part.members.has(v)) take(part, open, allowance, fitting);
    }
  }

  void record() {
    const Graph& graph = cover_.exact_;
    std::vector<std::int32_t> part(graph.vertex_count(), cover_.part_count_ - 1);
    for (std::int32_t p = 0; p < std::ssize(taken_); ++p) {
      taken_[p].for_each([&](Vertex v) { part[v] = p; });
    }
    Weight cut = 0;
    for (Vertex v : graph.vertices()) {
      for (Arc a : graph.arcs(v)) cut += part[v] < part[graph.head[a]] ? graph.arc_weight[a] : 0;
    }
    outcome.work += graph.arc_count();
    if (cut >= std::min(best_, control_.cutoff())) return;
    best_ = cut;
    outcome.assignment = std::move(part);
  }

  const ExactCover& cover_;
  const Control& control_;
  std::vector<std::vector<PricedPart>> lists_;  // one for each depth
  std::vector<VertexSet> taken_;
  Weight best_ = kMaxTotalWeight + 1;
};

CoverOutcome ExactCover::search(std::size_t first, std::size_t end, std::size_t stride,
                                const Control& control) const {
  Search search(*this, control);
  const VertexSet all = VertexSet::below(exact_.vertex_count());
  for (std::size_t i = first; i < std::min(end, branches_.size()); i += stride) {
    search.take(branches_[i], all, allowance_, parts_);
  }
  return std::move(search.outcome);
}

}  // namespace evencut
