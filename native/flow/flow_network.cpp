#include "flow/flow_network.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

namespace evencut {
namespace {

constexpr Vertex kNone = -1;
// A vertex of a higher degree resumes its scan where it left off.
constexpr Arc kMaxRescannedDegree = 24;

void prefetch([[maybe_unused]] const void* address) {
#if defined(__GNUC__)
  __builtin_prefetch(address);
#endif
}

// The label of the link's head, or more than any label if that direction is full.
template <int Direction>
std::uint32_t label_through(std::uint32_t link, const std::uint32_t* label) {
  return label[link >> 2] | (0 - (link >> Direction & 1));
}

}  // namespace

FlowNetwork::FlowNetwork(const Graph& graph, std::vector<Weight> capacity)
    : graph_(graph),
      capacity_(std::move(capacity)),
      excess_(graph.vertex_count()),
      room_(capacity_),
      both_rooms_(graph.arc_count()),
      link_(graph.arc_count()),
      side_(graph.vertex_count(), kFree),
      stranded_(graph.vertex_count()),
      label_(graph.vertex_count()),
      current_arc_(graph.vertex_count()),
      first_active_(graph.vertex_count() + 1, kNone),
      next_active_(graph.vertex_count()),
      label_count_(graph.vertex_count() + 1),
      queue_(graph.vertex_count() + 1),
      first_raised_(graph.vertex_count() + 1, kNone) {
  if (graph.vertex_count() > 1 << 30) throw std::invalid_argument("the graph is too large");
  for (Arc a = 0; a < graph.arc_count(); ++a) {
    const Arc reverse = graph.reverse[a];
    both_rooms_[a] = capacity_[a] + capacity_[reverse];
    link_[a] = static_cast<std::uint32_t>(graph.head[a]) << 2 | (capacity_[a] == 0) |
               (capacity_[reverse] == 0) << 1;
  }
}

void FlowNetwork::mark_full_directions(Arc a) {
  const std::uint32_t along = room(a) == 0, against = reverse_room(a) == 0;
  std::uint32_t& reverse_link = link_[graph_.reverse[a]];
  link_[a] = (link_[a] & ~3u) | along | against << 1;
  reverse_link = (reverse_link & ~3u) | against | along << 1;
}

void FlowNetwork::fix(Vertex v, Side side) {
  side_[v] = side;
  for (Arc a : graph_.arcs(v)) {
    if (side_[graph_.head[a]] == side) continue;
    const Weight added = side == 0 ? room(a) : -reverse_room(a);
    excess_[graph_.head[a]] += added;
    excess_[v] -= added;
    room_[a] -= added;
    room_[graph_.reverse[a]] += added;
    mark_full_directions(a);
  }
}

void FlowNetwork::check_can_fix(Vertex v, Side side) const {
  if (v < 0 || v >= graph_.vertex_count() || side_[v] != kFree || (side != 0 && side != 1))
    throw std::invalid_argument("a decision is out of range or repeated");
}

void FlowNetwork::save(Snapshot& snapshot) const {
  snapshot.room = room_;
  snapshot.excess = excess_;
  snapshot.link = link_;
}

void FlowNetwork::restore(const Snapshot& snapshot) {
  room_ = snapshot.room;
  excess_ = snapshot.excess;
  link_ = snapshot.link;
}

void FlowNetwork::route(Side mover, Weight enough, const Control& control) {
  mover_ = mover;
  if (mover == 0)
    route_as<0>(enough, control);
  else
    route_as<1>(enough, control);
}

// Each wave runs down the labels once, and what falls behind it waits for the next. Always taking
// the highest label would churn a trapped excess while the rest, which could arrive, stands still.
template <Side Mover>
void FlowNetwork::route_as(Weight enough, const Control& control) {
  const Work relabel_interval =
      (Work{2} * graph_.arc_count() + Work{4} * graph_.vertex_count()) / 3;
  Weight cancelled = 0;
  for (Work relabel_at = -1; !control.stopped();) {
    if (work_ > relabel_at) {
      label_by_distance<Mover>();
      relabel_at = work_ + relabel_interval;
    }
    std::int32_t level = std::exchange(highest_active_, -1);
    if (level < 0) return;
    work_ += level / 4;
    for (; level >= 0; --level) {
      if (first_active_[level] == kNone) continue;
      if (control.stopped()) return;
      for (Vertex v; (v = first_active_[level]) != kNone;) {
        const Vertex next = first_active_[level] = next_active_[v];
        if (next != kNone) prefetch(link_.data() + graph_.first[next]);
        cancelled += discharge<Mover>(v);
        if (cancelled > enough) return;
      }
      if (highest_active_ <= level) highest_active_ = -1;
    }
  }
}

template <Side Mover>
void FlowNetwork::label_by_distance() {
  constexpr int kSign = 1 - 2 * Mover;
  std::fill_n(first_active_.begin(), highest_label_ + 1, kNone);
  std::fill_n(first_raised_.begin(), highest_label_ + 1, kNone);
  std::fill_n(label_count_.begin(), highest_label_ + 1, 0);
  raised_.clear();
  level_start_.assign(1, 0);
  highest_active_ = highest_label_ = -1;
  // Locals, since a store to a label could otherwise change any of them.
  const Label stranded = stranded_;
  Label* const label = label_.data();
  Vertex* const queue = queue_.data();
  const std::uint32_t* const links = link_.data();
  const Arc* const first = graph_.first.data();
  const Weight* const excess = excess_.data();
  const Side* const side = side_.data();
  Vertex size = 0;
  for (Vertex v : graph_.vertices()) {
    const bool absorbs = (side[v] == kFree) & (kSign * excess[v] < 0);
    label[v] = (stranded + (side[v] != kFree)) & (absorbs - 1u);
    queue[size] = v;
    size += absorbs;
  }
  Work arcs = 0;
  for (Vertex i = 0; i < size;) {
    const Label level = ++highest_label_, step = stranded - level - 1;
    const Vertex level_end = size;
    label_count_[level] = level_end - i;
    level_start_.push_back(level_end);
    Vertex active = kNone;
    for (; i < level_end; ++i) {
      const Vertex v = queue[i];
      const Arc begin = first[v], end = first[v + 1];
      current_arc_[v] = begin;
      next_active_[v] = active;
      active = kSign * excess[v] > 0 ? v : active;
      for (Arc a = begin; a < end; ++a) {
        const Vertex u = links[a] >> 2;
        const bool reached = label_through<1 - Mover>(links[a], label) == stranded;
        label[u] -= step & (0u - reached);
        queue[size] = u;
        size += reached;
      }
      arcs += end - begin;
    }
    first_active_[level] = active;
  }
  highest_active_ = highest_label_;
  work_ += (graph_.vertex_count() + arcs) / 2;
}

template <Side Mover>
inline std::pair<FlowNetwork::Label, Arc> FlowNetwork::lowest_neighbour(Vertex v) {
  const Arc begin = graph_.first[v], end = graph_.first[v + 1];
  const Label* const label = label_.data();
  if (end - begin > kMaxRescannedDegree)
    for (Arc& a = current_arc_[v]; a < end; ++a, ++work_)
      if (const Label seen = label_through<Mover>(link_[a], label); seen < label[v])
        return {seen, a};
  std::uint64_t lowest = ~std::uint64_t{0};
  for (Arc a = begin; a < end; ++a)
    lowest = std::min(lowest, std::uint64_t{label_through<Mover>(link_[a], label)} << 32 |
                                  static_cast<std::uint32_t>(a));
  work_ += end - begin + 4;
  if (end - begin > kMaxRescannedDegree) current_arc_[v] = static_cast<Arc>(lowest);
  return {static_cast<Label>(lowest >> 32), static_cast<Arc>(lowest)};
}

template <Side Mover>
inline Weight FlowNetwork::discharge(Vertex v) {
  constexpr int kSign = 1 - 2 * Mover;
  Weight cancelled = 0, left = kSign * excess_[v];
  prefetch(room_.data() + graph_.first[v]);
  prefetch(graph_.reverse.data() + graph_.first[v]);
  if (Mover == 1) prefetch(both_rooms_.data() + graph_.first[v]);
  do {
    const auto [lowest, a] = lowest_neighbour<Mover>(v);
    if (lowest >= label_[v] && !relabel(v, lowest)) break;
    const Vertex u = link_[a] >> 2;
    const Weight along = Mover == 0 ? room(a) : reverse_room(a);
    const Weight amount = std::min(left, along), before = kSign * excess_[u];
    const bool changes = (amount == along) | (link_[a] >> (1 - Mover) & 1);
    room_[a] -= kSign * amount;
    room_[graph_.reverse[a]] += kSign * amount;
    if (changes) mark_full_directions(a);
    excess_[u] += kSign * amount;
    cancelled += std::clamp<Weight>(-before, 0, amount);
    activate_if((before <= 0) & (before + amount > 0), u, lowest);
    left -= amount;
  } while (left > 0);
  excess_[v] = kSign * left;
  return cancelled;
}

inline void FlowNetwork::activate_if(bool condition, Vertex v, Label label) {
  const Vertex mask = -static_cast<Vertex>(condition), first = first_active_[label];
  next_active_[v] ^= (next_active_[v] ^ first) & mask;
  first_active_[label] = first ^ ((first ^ v) & mask);
  highest_active_ = std::max<std::int32_t>(highest_active_, label);
}

// Puts v just above its lowest neighbour. False if that leaves it stranded.
inline bool FlowNetwork::relabel(Vertex v, Label lowest) {
  const Label old = std::exchange(label_[v], stranded_);
  if (--label_count_[old] == 0) {
    path_above(old);
    return false;
  }
  if (lowest >= stranded_ - 1) return false;
  const Label label = label_[v] = lowest + 1;
  ++label_count_[label];
  raised_.push_back({v, first_raised_[label]});
  first_raised_[label] = static_cast<std::int32_t>(raised_.size() - 1);
  highest_label_ = std::max<std::int32_t>(highest_label_, label);
  return true;
}

// No vertex has this label, so nothing above it can reach a vertex that absorbs.
void FlowNetwork::path_above(Label label) {
  for (; level_start_.size() > label + 2; level_start_.pop_back())
    for (Vertex i = level_start_.end()[-2]; i < level_start_.back(); ++i)
      label_[queue_[i]] = stranded_;
  for (; highest_label_ > static_cast<std::int32_t>(label); --highest_label_) {
    for (auto i = first_raised_[highest_label_]; i != kNone; i = raised_[i].next)
      label_[raised_[i].vertex] = stranded_;
    first_raised_[highest_label_] = first_active_[highest_label_] = kNone;
    label_count_[highest_label_] = 0;
  }
}

}  // namespace evencut
