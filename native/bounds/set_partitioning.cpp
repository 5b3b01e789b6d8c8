#include "bounds/set_partitioning.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>
#include <numeric>
#include <stdexcept>

namespace evencut {
namespace {

constexpr std::size_t kMaxColumns = 400;
constexpr std::int32_t kMaxIdleRounds = 30;
// Beside the cheapest, for each kind and round. With one for each part, few rounds are needed.
constexpr std::int32_t kMaxExtraColumns = 31;
// The stride at the start, in typical edge weights, and how it follows success and failure.
constexpr double kFirstStride = 0.03, kGrowth = 1.3, kSlowGrowth = 1.1, kShrinkage = 0.8;
// With more vertices in a part than this, prizes are smaller, and so is the first stride.
constexpr double kSmallPart = 45;
constexpr std::int32_t kFailuresToShrink = 20;
// A step is good if it gains this share of its promise, and a promise is faint if it is this share
// of what the bound lacks.
constexpr double kGoodStep = 0.3, kFaintPromise = 0.3;
// Mixing ends once what it could still gain is this share of the promise.
constexpr double kMixingTolerance = 0.2;
constexpr double kMinMixingSteps = 50, kMaxMixingSteps = 4000;

template <class Visit>
void for_each_member(const std::vector<std::uint64_t>& members, Visit visit) {
  for (std::size_t word = 0; word < members.size(); ++word)
    for (std::uint64_t bits = members[word]; bits; bits &= bits - 1)
      visit(static_cast<Vertex>(64 * word + std::countr_zero(bits)));
}

}  // namespace

// Mixes the columns so that they are cheap and cover each vertex about once. What the mix lacks
// or has too much of at a vertex moves its prize away from the centre.
class SetPartitioningBound::Bundle {
 public:
  explicit Bundle(SetPartitioningBound& owner)
      : owner_(owner),
        columns_(owner.columns_),
        room_(kMaxColumns + 2 * owner.kinds_.size()),
        overlap_(room_ * room_),
        prizes_(owner.centre_.size()) {
    for (std::size_t c = 0; c < columns_.size(); ++c) measure_overlaps(c, c + 1);
  }

  Work work = 0;

  void add(const std::vector<Vertex>& members, double boundary, std::int32_t kind) {
    Column column{std::vector<std::uint64_t>((prizes_.size() + 63) / 64), boundary, 0, kind, 0};
    for (Vertex v : members) column.members[v / 64] |= std::uint64_t{1} << v % 64;
    for (const Column& known : columns_)
      if (known.kind == kind && known.members == column.members) return;
    const std::size_t slot = free_slot();
    columns_[slot] = std::move(column);
    measure_overlaps(slot, columns_.size());
  }

  // Sets the next prizes, and returns the bound that the columns would allow there.
  double next_prizes(std::vector<float>& prizes, std::int32_t steps) {
    normalise_shares();
    price_columns();
    for (std::int32_t step = 0; step < steps; step += kStepsAtOnce) {
      double unsettled = 0;
      for (std::int32_t kind = 0; kind < std::ssize(owner_.kinds_); ++kind) unsettled += mix(kind);
      if (unsettled <= kMixingTolerance * std::max(0.0, promise_ - owner_.centre_value_)) break;
      if (step % (8 * kStepsAtOnce) == 0) price_columns();
    }
    price_columns();
    for (Column& column : columns_)
      column.idle_rounds = column.share > 0 ? 0 : column.idle_rounds + 1;
    double total = 1;
    for (double prize : prizes_) total += std::abs(prize) + 1;
    const double shrink = std::min(1.0, Pricing::kMaxPrizes / total);
    for (std::size_t v = 0; v < prizes.size(); ++v)
      prizes[v] = static_cast<float>(std::trunc(shrink * std::round(prizes_[v])));
    return promise_;
  }

 private:
  static constexpr std::int32_t kStepsAtOnce = 8;

  float* overlaps(std::size_t c) { return &overlap_[c * room_]; }

  void measure_overlaps(std::size_t c, std::size_t count) {
    const std::vector<std::uint64_t>& members = columns_[c].members;
    for (std::size_t other = 0; other < count; ++other) {
      int shared = 0;
      for (std::size_t word = 0; word < members.size(); ++word)
        shared += std::popcount(members[word] & columns_[other].members[word]);
      overlaps(c)[other] = overlaps(other)[c] = static_cast<float>(shared);
    }
    work += static_cast<Work>(count * members.size() / 2);
  }

  std::size_t free_slot() {
    std::vector<std::int32_t> of_kind(owner_.kinds_.size());
    for (const Column& column : columns_) ++of_kind[column.kind];
    const auto use = [&](const Column& column) {
      if (of_kind[column.kind] == 1) return std::numeric_limits<double>::infinity();
      return column.share - column.idle_rounds;
    };
    const auto worst = std::ranges::min_element(columns_, {}, use);
    if (columns_.size() == room_ || (!columns_.empty() && use(*worst) < -kMaxIdleRounds))
      return worst - columns_.begin();
    columns_.emplace_back();
    return columns_.size() - 1;
  }

  void normalise_shares() {
    std::vector<double> total(owner_.kinds_.size());
    for (const Column& column : columns_) total[column.kind] += column.share;
    for (Column& column : columns_) {
      if (total[column.kind] == 0) total[column.kind] = column.share = 1;
      column.share *= owner_.kinds_[column.kind].count / total[column.kind];
    }
  }

  void price_columns() {
    const double stride = owner_.stride_;
    for (std::size_t v = 0; v < prizes_.size(); ++v) prizes_[v] = owner_.centre_[v] + stride;
    for (const Column& column : columns_)
      if (column.share > 0)
        for_each_member(column.members, [&](Vertex v) { prizes_[v] -= stride * column.share; });
    promise_ = std::accumulate(prizes_.begin(), prizes_.end(), 0.0);
    cost_.resize(columns_.size());
    for (std::size_t c = 0; c < columns_.size(); ++c) {
      cost_[c] = columns_[c].boundary;
      for_each_member(columns_[c].members, [&](Vertex v) { cost_[c] -= prizes_[v]; });
      promise_ += columns_[c].share * cost_[c];
      work += static_cast<Work>(overlaps(c)[c] / 4);
    }
  }

  // Moves shares to the cheapest column of the kind. Returns what the mix cost above that column.
  double mix(std::int32_t kind) {
    own_.clear();
    for (std::size_t c = 0; c < columns_.size(); ++c)
      if (columns_[c].kind == kind) own_.push_back(c);
    double unsettled = 0;
    for (std::int32_t step = 0; step < kStepsAtOnce; ++step) {
      const std::size_t to = std::ranges::min(own_, {}, [&](std::size_t c) { return cost_[c]; });
      const float* gaining = overlaps(to);
      const auto distance = [&](std::size_t c) {
        return static_cast<double>(gaining[to] + overlaps(c)[c] - 2 * gaining[c]);
      };
      std::size_t from = to;
      double best = unsettled = 0;
      for (std::size_t c : own_) {
        if (columns_[c].share == 0) continue;
        const double above = cost_[c] - cost_[to];
        unsettled += columns_[c].share * above;
        if (above * above > best * distance(c)) best = above * above / distance(c), from = c;
      }
      work += std::ssize(columns_) / 2 + 4;
      if (from == to) break;
      const double moved = std::min(columns_[from].share,
                                    (cost_[from] - cost_[to]) / (owner_.stride_ * distance(from)));
      columns_[from].share -= moved, columns_[to].share += moved;
      const float* losing = overlaps(from);
      const double shift = owner_.stride_ * moved;
      for (std::size_t c = 0; c < cost_.size(); ++c) cost_[c] += shift * (gaining[c] - losing[c]);
    }
    return unsettled;
  }

  SetPartitioningBound& owner_;
  std::vector<Column>& columns_;
  std::size_t room_;
  std::vector<float> overlap_;
  std::vector<double> prizes_, cost_;
  std::vector<std::size_t> own_;
  double promise_ = 0;
};

SetPartitioningBound::SetPartitioningBound(const Graph& graph, std::vector<PartKind> kinds,
                                           std::vector<std::int32_t> pins)
    : graph_(std::make_shared<Graph>(graph)),
      kinds_(std::move(kinds)),
      pins_(std::move(pins)),
      relations_(graph.arc_count(), kUndecided),
      centre_(graph.vertex_count()) {
  bool valid = std::ssize(pins_) == graph.vertex_count();
  for (const PartKind& kind : kinds_) valid &= kind.count > 0;
  for (std::int32_t pin : pins_)
    valid &= pin < 0 || (pin < std::ssize(kinds_) && kinds_[pin].count == 1);
  if (!valid) throw std::invalid_argument("a kind is empty, or a pin names no single part");
  double parts = 0;
  for (const PartKind& kind : kinds_) parts += kind.count;
  const double smallness = std::sqrt(kSmallPart * parts / (graph.vertex_count() + 1));
  stride_ = kFirstStride * std::min(1.0, smallness) * typical_weight();
}

double SetPartitioningBound::typical_weight() const {
  const auto arcs = graph_->arc_count() - std::ranges::count(graph_->arc_weight, 0);
  return 1 + 2.0 * static_cast<double>(graph_->total_edge_weight) / static_cast<double>(arcs + 1);
}

Work SetPartitioningBound::improve(Pricing& tables, Weight enough, std::int32_t rounds,
                                   const Control& control) {
  if (tables.graph().head != graph_->head || tables.graph().first != graph_->first)
    throw std::invalid_argument("the tables are for another graph");
  Bundle bundle(*this);
  std::vector<float> prizes = centre_;
  std::vector<Relation> membership(pins_.size()), filled_for;
  std::vector<Vertex> members;
  // Mixing may take about as long as the tables.
  const auto steps = static_cast<std::int32_t>(
      std::clamp<double>(tables.work() / kMaxColumns, kMinMixingSteps, kMaxMixingSteps));
  for (; rounds > 0 && bound_ <= enough && !control.stopped(); --rounds) {
    const double promise = is_evaluated_ ? bundle.next_prizes(prizes, steps) : 0;
    double value = std::accumulate(prizes.begin(), prizes.end(), 0.0);
    const std::vector<Pricing::Wanted> wanted = no_dearer_than_columns(prizes);
    for (std::int32_t kind = 0; kind < std::ssize(kinds_); ++kind) {
      for (Vertex v : graph_->vertices())
        membership[v] = pins_[v] < 0 ? kUndecided : pins_[v] == kind ? kTogether : kApart;
      if (kind == 0 || membership != filled_for) {
        if (control.stopped()) return bundle.work;
        bundle.work += tables.fill(prizes, relations_, filled_for = membership, wanted);
      }
      double boundary = tables.cheapest(kinds_[kind].least, kinds_[kind].most, members);
      if (boundary > wanted[kind].ceiling) throw std::logic_error("the tables lost a known set");
      if (std::isinf(boundary)) {
        bound_ = kMaxTotalWeight;
        return bundle.work;
      }
      value += kinds_[kind].count * boundary;
      const auto add = [&](const std::vector<Vertex>& set, double cost) {
        for (Vertex v : set) cost += prizes[v];
        bundle.add(set, cost, kind);
      };
      add(members, boundary);
      const auto [least, most, count] = kinds_[kind];
      for (const auto& set :
           tables.scattered_sets(least, most, std::min(count - 1, kMaxExtraColumns), members))
        add(set.members, set.value);
    }
    bound_ = std::max(bound_, static_cast<Weight>(value));

    if (is_evaluated_)
      adapt_stride(value - centre_value_, promise - centre_value_,
                   static_cast<double>(enough) - centre_value_);
    if (!is_evaluated_ || value > centre_value_)
      centre_ = prizes, centre_value_ = value, is_evaluated_ = true, failures_ = 0;
  }
  return bundle.work;
}

std::vector<Pricing::Wanted> SetPartitioningBound::no_dearer_than_columns(
    std::span<const float> prizes) const {
  std::vector<Pricing::Wanted> wanted;
  for (const PartKind& kind : kinds_) wanted.push_back({kind.least, kind.most});
  for (const Column& column : columns_) {
    if (column.idle_rounds > 0) continue;
    double value = column.boundary;
    for_each_member(column.members, [&](Vertex v) { value -= prizes[v]; });
    wanted[column.kind].ceiling = std::min(wanted[column.kind].ceiling, value);
  }
  return wanted;
}

void SetPartitioningBound::adapt_stride(double gain, double promised, double missing) {
  if (gain > 0)
    stride_ *= gain > kGoodStep * promised ? kGrowth : 1;
  else if (promised < kFaintPromise * missing)
    stride_ *= kSlowGrowth;  // nothing is near, and a longer stride makes the mix more even
  else if (++failures_ % kFailuresToShrink == 0)
    stride_ *= kShrinkage;
  stride_ = std::clamp(stride_, 1.0, typical_weight());
}

std::vector<double> SetPartitioningBound::cut_fractions() const {
  std::vector<double> shares(graph_->arc_count());
  for (const Column& column : columns_) {
    if (column.share == 0) continue;
    for_each_member(column.members, [&](Vertex v) {
      for (Arc a : graph_->arcs(v))
        if (!column.has(graph_->head[a]))
          shares[a] += column.share / 2, shares[graph_->reverse[a]] += column.share / 2;
    });
  }
  return shares;
}

SetPartitioningBound SetPartitioningBound::decided(Arc arc, Relation relation) const {
  if (arc < 0 || arc >= graph_->arc_count()) throw std::invalid_argument("there is no such arc");
  SetPartitioningBound child = *this;
  child.relations_[arc] = child.relations_[graph_->reverse[arc]] = relation;
  child.is_evaluated_ = false;
  child.stride_ *= 2;
  std::erase_if(child.columns_, [&](const Column& column) {
    const int ends = column.has(graph_->tail(arc)) + column.has(graph_->head[arc]);
    return ends == (relation == kApart ? 2 : 1);
  });
  return child;
}

}  // namespace evencut
