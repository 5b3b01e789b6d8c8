#include "bounds/tree_packing_flow.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <limits>
#include <stdexcept>

namespace evencut {
namespace {

constexpr float kUnreached = 1e9f, kMaxRadius = 2;
constexpr int kBuckets = 64;
constexpr std::int32_t kUnranked = std::numeric_limits<std::int32_t>::max();
constexpr std::size_t kMaxWave = 256, kBatch = 64;
// Arcs are listed this many at a time, whatever the degree.
constexpr Arc kStride = 8;
constexpr std::int64_t kMaxExcess = std::int64_t{1} << 31;
constexpr int kMaxReroutes = 3;
constexpr float kMinCoreGain = 0.01f;
constexpr int kFractionBits = 16;
constexpr std::int32_t kWhole = 1 << kFractionBits;

// How two routes divide a flow, by the difference of their lengths in temperatures.
class SoftMinimum {
 public:
  struct Entry {
    std::int32_t fraction;  // for the new route
    float discount;         // from the shorter length
  };

  SoftMinimum() {
    entries_.front() = {0, 0};
    entries_.back() = {kWhole, 0};
    for (int i = 1; i < 2 * kMiddle; ++i) {
      const double lead = static_cast<double>(i - kMiddle) / kResolution;
      entries_[i] = {static_cast<std::int32_t>(kWhole / (1 + std::exp2(-lead))),
                     static_cast<float>(std::log2(1 + std::exp2(-std::abs(lead))))};
    }
  }

  const Entry& operator()(float lead_of_new) const {
    const float place = lead_of_new * kResolution + (kMiddle + 0.5f);
    return entries_[std::clamp(static_cast<std::int64_t>(place), std::int64_t{0}, kLast)];
  }

 private:
  static constexpr int kResolution = 16, kMiddle = 6 * kResolution;
  static constexpr std::int64_t kLast = 2 * kMiddle;
  std::array<Entry, kLast + 1> entries_;
};

const SoftMinimum kSoftMinimum;

template <class T>
void reserve(std::vector<T>& buffer, std::size_t size) {
  if (buffer.size() <= size) buffer.resize(size + size / 4 + 1);
}

}  // namespace

BallFlow::BallFlow(const PackingGraph& graph)
    : graph_(graph),
      labels_(graph.vertex_count(), {kUnreached, kUnranked}),
      buckets_(kBuckets + 1) {}

bool BallFlow::route(Vertex root, EdgeLengths lengths, float temperature, float reach,
                     float first_reach) {
  core_.vertices.assign(1, root);
  core_.inlets.clear();
  if (!route_from_core(lengths, temperature, reach * first_reach)) return false;
  for (int i = 0; i < kMaxReroutes && find_core(lengths) > kMinCoreGain; ++i)
    if (!route_from_core(lengths, temperature, reach)) return false;
  return true;
}

const BallFlow::Core& BallFlow::core(EdgeLengths lengths) {
  find_core(lengths);
  return core_;
}

bool BallFlow::route_for_sum(const Core& core, EdgeLengths lengths, float temperature,
                             float reach) {
  core_ = core;
  grow_ball(lengths, reach);
  if (excess_ <= 0) return false;
  choose_fractions(temperature);
  amounts_.resize(inlets_.size());
  amount_count_ = 0;
  signed_amounts_.clear();
  for (std::size_t i = inlet_count_; i-- > 0;) {
    const Inlet inlet = inlets_[i];
    const std::int64_t units = owed_[inlet.to] * fractions_[i] >> kFractionBits;
    if (units == 0) continue;
    owed_[inlet.to] -= units;
    owed_[inlet.from] += units;
    const bool is_core = i < core.inlets.size();
    amounts_[amount_count_++] = {inlet.edge, static_cast<std::uint32_t>(is_core ? excess_ : units)};
    signed_amounts_.push_back({inlet.edge, ball_[inlet.from] < ball_[inlet.to] ? units : -units});
  }
  work_ += std::ssize(signed_amounts_);
  return true;
}

bool BallFlow::route_from_core(EdgeLengths lengths, float temperature, float reach) {
  grow_ball(lengths, reach);
  if (excess_ <= 0) return false;
  choose_fractions(temperature);
  send_demands();
  return true;
}

// Returns the length that the core has gained.
float BallFlow::find_core(EdgeLengths lengths) {
  // Ranks in the ball rise along the list, so the core's ranks can be found by bisection.
  std::vector<std::int32_t> ranks{0};
  float gain = 0;
  const auto old_size = std::ssize(core_.vertices);
  core_.vertices.resize(1);
  core_.inlets.clear();
  for (const Inlet& inlet : full_inlets_ | std::views::reverse) {
    const auto from = std::ranges::lower_bound(ranks, inlet.from);
    if (inlet.to == ranks.back() || from == ranks.end() || *from != inlet.from) continue;
    core_.inlets.push_back({static_cast<std::int32_t>(from - ranks.begin()),
                            static_cast<std::int32_t>(ranks.size()), inlet.edge, 0});
    ranks.push_back(inlet.to);
    core_.vertices.push_back(ball_[inlet.to]);
    if (inlet.to >= old_size) gain += lengths.length(inlet.edge);
  }
  return gain;
}

// Dijkstra's algorithm with wide buckets, a wave of vertices at a time. The order is inexact, but
// any order will do. Its loops avoid branches on the data, which cannot be predicted.
void BallFlow::grow_ball(EdgeLengths lengths, float reach) {
  owed_.clear();
  inlet_count_ = 0;
  excess_ = -graph_.capacity;
  moment_ = 0;
  ball_.clear();
  for (Vertex v : core_.vertices) labels_[v].distance = 0;
  buckets_[0] = core_.vertices;
  bool is_complete = false;
  const auto drain = [&](int b, std::size_t done, std::size_t end) {
    while (done < std::min(end, buckets_[b].size()) && !is_complete) {
      const std::size_t size = std::min(kMaxWave, std::min(end, buckets_[b].size()) - done);
      is_complete = admit(std::span(buckets_[b]).subspan(done, size), reach);
      scan(lengths, b);
      done += size;
    }
  };
  // Flow reaches the vertices of the core by its own edges alone.
  drain(0, 0, core_.vertices.size());
  inlet_count_ = ball_.size() - 1;
  std::copy_n(core_.inlets.begin(), inlet_count_, inlets_.begin());
  for (int b = 0; b < kBuckets; ++b) drain(b, b == 0 ? core_.vertices.size() : 0, SIZE_MAX);
  for (std::vector<Vertex>& bucket : buckets_) {
    for (Vertex v : bucket) labels_[v] = {kUnreached, kUnranked};
    bucket.clear();
  }
  work_ += 4 * std::ssize(owed_) + kBuckets;
}

// Adds the wave's new vertices to the ball, and lists their arcs. Returns whether it is complete.
bool BallFlow::admit(std::span<const Vertex> wave, float reach) {
  std::array<Vertex, kMaxWave> fresh;
  std::size_t fresh_count = 0, arc_count = 0;
  for (Vertex v : wave) {
    fresh[fresh_count] = v;
    fresh_count += labels_[v].rank == kUnranked;
    labels_[v].rank = std::min(labels_[v].rank, kUnranked - 1);  // a wave may list it twice
  }
  std::int64_t excess = excess_;
  double moment = moment_;
  bool is_complete = false;
  for (Vertex v : std::span(fresh).first(fresh_count)) {
    const double distance = labels_[v].distance;
    // The price is moment / excess, and a vertex that is farther away than that would raise it.
    is_complete = excess > 0 && (distance * static_cast<double>(excess) >= reach * moment ||
                                 excess >= kMaxExcess);
    if (is_complete) break;
    labels_[v].rank = static_cast<std::int32_t>(owed_.size());
    ball_.push_back(v);
    owed_.push_back(graph_.demand[v]);
    excess += graph_.demand[v];
    moment += graph_.demand[v] * distance;
    const Arc begin = graph_.first[v], degree = graph_.first[v + 1] - begin;
    reserve(wave_arcs_, arc_count + degree + kStride);
    Arc listed = 0;
    do {
      WaveArc* const out = &wave_arcs_[arc_count + listed];
      for (Arc i = 0; i < kStride; ++i) out[i] = {v, begin + listed + i};
    } while ((listed += kStride) < degree);
    arc_count += degree;
  }
  excess_ = excess;
  moment_ = moment;
  wave_arc_count_ = arc_count;
  return is_complete;
}

// An arc to an earlier vertex is an inlet, and any arc may bring its head nearer. A batch is read
// before anything is written, so that its loads overlap.
void BallFlow::scan(EdgeLengths lengths, int bucket) {
  reserve(inlets_, inlet_count_ + wave_arc_count_);
  const PackingGraph::Link* const links = graph_.links.data();
  Label* const labels = labels_.data();
  Inlet* inlet = inlets_.data() + inlet_count_;
  for (std::size_t begin = 0; begin < wave_arc_count_; begin += kBatch) {
    const std::size_t size = std::min(kBatch, wave_arc_count_ - begin);
    const WaveArc* const arcs = &wave_arcs_[begin];
    std::array<Inlet, kBatch> read;
    struct Reached {
      Vertex head;
      float distance;
    };
    std::array<Reached, kBatch> reached;
    std::uint64_t is_inlet = 0, is_nearer = 0;
    for (std::size_t i = size; i-- > 0;) {
      const auto [head, edge] = links[arcs[i].arc];
      const Label here = labels[arcs[i].tail], there = labels[head];
      const float length = lengths.length(edge), through = here.distance + length;
      read[i] = {there.rank, here.rank, edge, length};
      reached[i] = {head, through};
      is_inlet = 2 * is_inlet + (there.rank < here.rank);
      is_nearer = 2 * is_nearer + (through < there.distance);
    }
    for (; is_inlet != 0; is_inlet &= is_inlet - 1) *inlet++ = read[std::countr_zero(is_inlet)];
    for (; is_nearer != 0; is_nearer &= is_nearer - 1) {
      const auto [head, through] = reached[std::countr_zero(is_nearer)];
      labels[head].distance = std::min(through, labels[head].distance);
      const int place = static_cast<int>(through * (kBuckets / kMaxRadius));
      buckets_[std::clamp(place, bucket, kBuckets)].push_back(head);
    }
  }
  inlet_count_ = inlet - inlets_.data();
  work_ += static_cast<Work>(wave_arc_count_);
}

// Each inlet gets a fraction of what it and the vertex's earlier inlets carry together. The first
// gets the whole, as it is compared with an unreached vertex.
void BallFlow::choose_fractions(float temperature) {
  soft_distance_.assign(owed_.size(), kUnreached);
  soft_distance_[0] = 0;
  fractions_.resize(inlets_.size());
  const float coldness = 1 / temperature;
  for (std::size_t i = 0; i < inlet_count_; ++i) {
    const Inlet& inlet = inlets_[i];
    const float known = soft_distance_[inlet.to];
    const float through = soft_distance_[inlet.from] + inlet.length;
    const auto [fraction, discount] = kSoftMinimum((known - through) * coldness);
    soft_distance_[inlet.to] = std::min(known, through) - discount * temperature;
    fractions_[i] = fraction;
  }
}

// From the rim inwards, each vertex passes what it is owed on to earlier ones.
void BallFlow::send_demands() {
  amounts_.resize(inlets_.size());
  const std::int64_t excess = excess_;
  std::int64_t* const owed = owed_.data();
  Amount* amount = amounts_.data();
  full_inlets_.clear();
  for (std::size_t end = inlet_count_; end > 0;) {
    const std::size_t size = std::min(kBatch, end), begin = end - size;
    std::array<Amount, kBatch> sent;
    std::uint64_t is_used = 0;
    for (std::size_t i = size; i-- > 0;) {
      const Inlet inlet = inlets_[begin + i];
      const std::int64_t units = owed[inlet.to] * fractions_[begin + i] >> kFractionBits;
      owed[inlet.to] -= units;
      owed[inlet.from] += units;
      sent[i] = {inlet.edge, static_cast<std::uint32_t>(std::min(units, excess))};
      is_used = 2 * is_used + (units > 0);
      if (units >= excess) full_inlets_.push_back(inlet);
    }
    for (; is_used != 0; is_used &= is_used - 1) *amount++ = sent[std::countr_zero(is_used)];
    end = begin;
  }
  amount_count_ = amount - amounts_.data();
  // The inequality counts only what really comes from the root.
  if (owed_[0] != graph_.capacity + excess)
    throw std::logic_error("a ball's flow is not conserved");
}

float BallFlow::price(EdgeLengths lengths) const {
  double sum = 0;
  for (auto [edge, units] : amounts()) sum += lengths.length(edge) * static_cast<float>(units);
  return static_cast<float>(sum / static_cast<double>(excess_));
}

}  // namespace evencut
