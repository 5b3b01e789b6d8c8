#include "bounds/tree_packing_flow.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <stdexcept>

namespace evencut {
namespace {

constexpr float kUnreached = 1e9f, kMaxRadius = 2;
constexpr int kBuckets = 512;
constexpr std::int64_t kMaxExcess = std::int64_t{1} << 31;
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

}  // namespace

BallFlow::BallFlow(const PackingGraph& graph)
    : graph_(graph), labels_(graph.vertex_count(), {kUnreached, -1}), buckets_(kBuckets + 1) {}

bool BallFlow::route(Vertex root, EdgeLengths lengths, float temperature, float reach) {
  grow_ball(root, lengths, reach);
  if (excess_ <= 0) return false;
  choose_fractions(temperature);
  send_demands();
  return true;
}

// Dijkstra's algorithm with buckets. The order within a bucket is inexact, but any order will do.
void BallFlow::grow_ball(Vertex root, EdgeLengths lengths, float reach) {
  const PackingGraph::Link* const links = graph_.links.data();
  Label* const labels = labels_.data();
  std::size_t inlet_count = 0;
  std::int64_t excess = -graph_.capacity;
  double moment = 0;  // the sum of demand times distance
  Work scanned = 0;
  owed_.clear();
  labels[root].distance = 0;
  buckets_[0].push_back(root);
  bool is_complete = false;
  for (int b = 0; b < kBuckets && !is_complete; ++b) {
    const std::vector<Vertex>& bucket = buckets_[b];
    for (std::size_t i = 0; i < bucket.size(); ++i) {
      const Vertex v = bucket[i];
      if (labels[v].rank >= 0) continue;
      const float distance = labels[v].distance;
      // The price is moment / excess, and a vertex that is farther away than that would raise it.
      is_complete = excess > 0 && (distance * static_cast<double>(excess) >= reach * moment ||
                                   excess >= kMaxExcess);
      if (is_complete) break;
      const auto rank = static_cast<std::int32_t>(owed_.size());
      const Arc begin = graph_.first[v], end = graph_.first[v + 1];
      if (inlets_.size() <= inlet_count + (end - begin))
        inlets_.resize((inlet_count + (end - begin)) * 5 / 4 + 1);
      Inlet* const inlets = inlets_.data();
      for (Arc a = begin; a < end; ++a) {
        const auto [head, edge] = links[a];
        const float length = lengths.length(edge), through = distance + length;
        Label& label = labels[head];
        inlets[inlet_count] = {label.rank, rank, edge, length};
        inlet_count += label.rank >= 0;
        if (through < label.distance) {
          label.distance = through;
          const int place = static_cast<int>(through * (kBuckets / kMaxRadius));
          buckets_[std::min(place, kBuckets)].push_back(head);
        }
      }
      labels[v] = {-1, rank};
      owed_.push_back(graph_.demand[v]);
      excess += graph_.demand[v];
      moment += static_cast<double>(graph_.demand[v]) * distance;
      scanned += end - begin;
    }
  }
  for (std::vector<Vertex>& bucket : buckets_) {
    for (Vertex v : bucket) labels[v] = {kUnreached, -1};
    bucket.clear();
  }
  inlet_count_ = inlet_count;
  excess_ = excess;
  work_ += scanned + 2 * std::ssize(owed_) + kBuckets / 4;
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
  std::size_t count = 0;
  for (std::size_t i = inlet_count_; i-- > 0;) {
    const Inlet inlet = inlets_[i];
    const std::int64_t units = owed_[inlet.to] * fractions_[i] >> kFractionBits;
    owed_[inlet.to] -= units;
    owed_[inlet.from] += units;
    amounts_[count] = {inlet.edge, static_cast<std::uint32_t>(std::min(units, excess))};
    count += units > 0;
  }
  amount_count_ = count;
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
