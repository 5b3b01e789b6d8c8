#include "cliquewidth/transport.hpp"

#include <algorithm>
#include <limits>
#include <stdexcept>
#include <unordered_map>
#include <utility>

namespace evencut::structured {
namespace {

constexpr Weight kFar = std::numeric_limits<Weight>::max();

// Successive shortest paths on the bins alone. Every group starts in its best bin, and an overfull
// bin passes vertices on along the cheapest chain of moves, so the loss only grows.
class Bins {
 public:
  Bins(std::size_t groups, std::vector<Weight> room)
      : count_(room.size()),
        room_(std::move(room)),
        gain_(groups * count_),
        held_(groups * count_),
        moves_(count_ * count_) {}

  Weight& gain(std::size_t group, std::size_t bin) { return gain_[group * count_ + bin]; }
  Weight& held(std::size_t group, std::size_t bin) { return held_[group * count_ + bin]; }

  // Returns the gain of one vertex.
  Weight start(std::size_t group, Weight size) {
    std::size_t best = 0;
    for (std::size_t bin = 1; bin < count_; ++bin)
      if (std::pair(gain(group, bin), room_[bin]) > std::pair(gain(group, best), room_[best]))
        best = bin;
    held(group, best) = size;
    room_[best] -= size;
    return gain(group, best);
  }

  // The bins must have room for everything. Gives up once the loss reaches the limit.
  Weight balance(Weight limit, Work& work, const Control& control) {
    Weight loss = 0;
    for (std::size_t source = 0; source < count_; ++source)
      while (room_[source] < 0 && loss < limit && !control.stopped()) {
        const std::size_t sink = nearest_room(source, work);
        Weight amount = std::min(-room_[source], room_[sink]);
        for (std::size_t bin = sink; bin != source; bin = via_[bin].from)
          amount = std::min(amount, held(via_[bin].group, via_[bin].from));
        for (std::size_t bin = sink; bin != source; bin = via_[bin].from) {
          const auto [from, group] = via_[bin];
          held(group, from) -= amount;
          if ((held(group, bin) += amount) == amount && listed_[bin]) list_moves(group, bin);
        }
        room_[source] += amount, room_[sink] -= amount;
        loss += amount * distance_[sink];
      }
    return loss;
  }

 private:
  using Move = std::pair<Weight, std::size_t>;  // the loss, negated, and the group
  struct Via {
    std::size_t from, group;
  };

  void list_moves(std::size_t group, std::size_t from) {
    for (std::size_t to = 0; to < count_; ++to) {
      if (to == from) continue;
      std::vector<Move>& heap = moves_[from * count_ + to];
      heap.emplace_back(gain(group, to) - gain(group, from), group);
      std::ranges::push_heap(heap);
    }
  }

  // A bin with room has price 0 and ends a chain, so only full bins are passed through.
  std::size_t nearest_room(std::size_t source, Work& work) {
    distance_.assign(count_, kFar);
    distance_[source] = 0;
    queue_.assign(1, source);
    for (std::size_t next = 0; next < queue_.size(); ++next) {
      const std::size_t from = queue_[next];
      if (!std::exchange(listed_[from], true))
        for (std::size_t group = 0; group < held_.size() / count_; ++group)
          if (held(group, from)) list_moves(group, from), work += 2 * count_;
      for (std::size_t to = 0; to < count_; ++to) {
        std::vector<Move>& heap = moves_[from * count_ + to];
        for (; !heap.empty() && !held(heap[0].second, from); heap.pop_back(), work += 4)
          std::ranges::pop_heap(heap);
        if (heap.empty() || distance_[from] - heap[0].first >= distance_[to]) continue;
        distance_[to] = distance_[from] - heap[0].first;
        via_[to] = {from, heap[0].second};
        if (room_[to] <= 0 && std::find(&queue_[next], &queue_.back() + 1, to) > &queue_.back())
          queue_.push_back(to);
      }
      work += count_;
    }
    std::size_t sink = source;
    for (std::size_t bin = 0; bin < count_; ++bin)
      if (room_[bin] > 0 && (sink == source || distance_[bin] < distance_[sink])) sink = bin;
    return sink;
  }

  std::size_t count_;
  std::vector<Weight> room_, gain_, held_, distance_;
  std::vector<std::vector<Move>> moves_;
  std::vector<char> listed_ = std::vector<char>(count_);
  std::vector<Via> via_ = std::vector<Via>(count_);
  std::vector<std::size_t> queue_;
};

}  // namespace

Transport::Transport(const Graph& graph, std::span<const Vertex> chosen, std::int32_t parts,
                     Weight capacity)
    : graph_(graph), parts_(parts), capacity_(capacity), chosen_count_(chosen.size()) {
  if (graph.vertex_count()) lightest_ = std::ranges::min(graph.vertex_weight);
  std::vector<std::int32_t> rank(graph.vertex_count(), -1);
  for (Vertex v : chosen) {
    if (v < 0 || v >= graph.vertex_count() || rank[v] >= 0)
      throw std::invalid_argument("the chosen vertices must be distinct");
    rank[v] = static_cast<std::int32_t>(groups_.size());
    groups_.push_back({{v}, {}});
  }
  std::unordered_multimap<std::uint64_t, std::size_t> by_hash;
  decltype(Group::edges) edges;
  for (Vertex v : graph.vertices()) {
    edges.clear();
    for (Arc arc : graph.arcs(v))
      if (rank[graph.head[arc]] >= 0)
        edges.emplace_back(rank[graph.head[arc]], graph.arc_weight[arc]);
    std::ranges::sort(edges);
    if (rank[v] >= 0) {
      groups_[rank[v]].edges = edges;
      continue;
    }
    std::uint64_t hash = 0;
    for (auto [end, weight] : edges)
      hash = ((hash ^ hash >> 32) + end + 1) * 0x9e3779b97f4a7c15 + std::uint64_t(weight);
    auto [twin, last] = by_hash.equal_range(hash);
    while (twin != last && groups_[twin->second].edges != edges) ++twin;
    if (twin == last) {
      twin = by_hash.emplace(hash, groups_.size());
      groups_.push_back({{}, edges});
    }
    groups_[twin->second].members.push_back(v);
  }
}

Shipment Transport::ship(std::span<const std::int32_t> placed, Weight cutoff, bool wants_partition,
                         const Control& control) const {
  std::vector<Weight> room;
  for (std::size_t i = 0; i < placed.size(); ++i) {
    if (i >= chosen_count_ || placed[i] < 0 || placed[i] >= parts_ || placed[i] > std::ssize(room))
      throw std::invalid_argument("parts are numbered from 0 without gaps");
    if (placed[i] == std::ssize(room)) room.push_back(capacity_);
    room[placed[i]] -= graph_.vertex_weight[groups_[i].members[0]];
  }
  Shipment result{cutoff, 100, {}};
  if (std::ranges::any_of(room, [](Weight left) { return left < 0; })) return result;
  const Weight count = graph_.vertex_count(), used = std::ssize(room);
  const auto places = [&](Weight left) {
    return lightest_ ? std::min(count, left / lightest_) : count;
  };
  // The parts that hold no placed vertex are all alike, and make one bin.
  std::ranges::transform(room, room.begin(), places);
  room.push_back((parts_ - used) * places(capacity_));
  Weight missing = count - std::ssize(placed);
  for (Weight left : room) missing -= left;
  if (missing > 0) return result;

  Bins bins(groups_.size(), std::move(room));
  Weight cut = 0;
  for (std::size_t index = 0; index < groups_.size(); ++index) {
    const Group& group = groups_[index];
    Weight total = 0;
    for (auto [end, weight] : group.edges) {
      if (std::size_t(end) >= std::min(index, placed.size())) break;
      total += weight;
      bins.gain(index, placed[end]) += weight;
    }
    const Weight size = std::ssize(group.members);
    cut += size * (total - (index < placed.size() ? bins.gain(index, placed[index])
                                                  : bins.start(index, size)));
    result.work += 2 + used / 2 + std::ssize(group.edges) / 2;
  }
  result.cut = std::min(cutoff, cut + bins.balance(cutoff - cut, result.work, control));
  if (!wants_partition || result.cut == cutoff || control.stopped()) return result;

  result.part_of.resize(count);
  Weight spared = 0;
  for (std::size_t index = 0; index < groups_.size(); ++index) {
    auto member = groups_[index].members.begin();
    if (index < placed.size()) result.part_of[*member] = placed[index];
    for (Weight bin = 0; bin <= used; ++bin)
      for (Weight i = 0; i < bins.held(index, bin); ++i)
        result.part_of[*member++] =
            std::int32_t(bin < used ? bin : used + spared++ % (parts_ - used));
  }
  return result;
}

}  // namespace evencut::structured
