#include "ordering/separator_flow.hpp"

#include <limits>

namespace evencut::ordering {
namespace {

// Push-relabel with capacities on the vertices. Vertex i of the band is the nodes 2i, where flow
// enters, and 2i + 1, where it leaves. Side 0 beyond the band is the source, and side 1 the sink.
class BandFlow {
 public:
  BandFlow(const Level& level, const std::vector<Side>& side, const Order& band,
           const std::vector<Vertex>& place)
      : nodes_(2 * band.size()), first_(nodes_ + 1), excess_(nodes_), is_sink_(nodes_) {
    std::size_t arcs = 0;
    for (std::size_t i = 0; i < band.size(); ++i) {
      std::size_t degree = 1;
      for (Vertex u : level.neighbours(band[i])) {
        if (place[u] != kNone)
          ++degree;
        else if (side[u] == 0)
          excess_[2 * i] = Weight{level.weight[band[i]]} + 1;
        else
          is_sink_[2 * i + 1] = true;
      }
      first_[2 * i + 1] = arcs += degree;
      first_[2 * i + 2] = arcs += degree;
    }
    arcs_.resize(arcs);
    current_ = first_;
    for (std::size_t i = 0; i < band.size(); ++i) add_arc(2 * i, 2 * i + 1, level.weight[band[i]]);
    for (std::size_t i = 0; i < band.size(); ++i)
      for (Vertex u : level.neighbours(band[i]))
        if (place[u] != kNone) add_arc(2 * i + 1, 2 * place[u], kUnlimited);
  }

  // Leaves a maximum preflow, unless it is stopped.
  bool maximise(const Control& control) {
    for (label_from_sink(); !active_.empty(); label_from_sink()) {
      if (control.stopped()) return false;
      relabels_ = 0;
      for (std::size_t i = 0; i < active_.size() && relabels_ < nodes_ / 3 + 1; ++i)
        discharge(active_[i]);
    }
    return true;
  }

  // The two minimum cuts that are nearest to the sink and to the source.
  std::vector<Side> sides_near_sink() const {
    return sides([&](Node node) { return label_[node] == kCutOff; });
  }
  std::vector<Side> sides_near_source() const {
    std::vector<char> reached(nodes_);
    std::vector<Node> queue;
    for (Node node = 0; node < nodes_; ++node)
      if (excess_[node] > 0 && !is_sink_[node]) reached[node] = true, queue.push_back(node);
    for (std::size_t i = 0; i < queue.size(); ++i)
      for (std::size_t a = first_[queue[i]]; a < first_[queue[i] + 1]; ++a)
        if (arcs_[a].room > 0 && !reached[arcs_[a].head])
          reached[arcs_[a].head] = true, queue.push_back(arcs_[a].head);
    return sides([&](Node node) { return reached[node]; });
  }

 private:
  using Node = std::uint32_t;
  static constexpr Unknowns kUnlimited = std::numeric_limits<Unknowns>::max();
  static constexpr Node kCutOff = std::numeric_limits<Node>::max() - 1;
  struct FlowArc {
    Node head, reverse;
    Unknowns room, reverse_room;
  };

  void add_arc(std::size_t from, std::size_t to, Unknowns capacity) {
    const std::size_t forward = current_[from]++, backward = current_[to]++;
    arcs_[forward] = {static_cast<Node>(to), static_cast<Node>(backward), capacity, 0};
    arcs_[backward] = {static_cast<Node>(from), static_cast<Node>(forward), 0, capacity};
  }

  template <class Test>
  std::vector<Side> sides(Test is_with_source) const {
    std::vector<Side> result(nodes_ / 2);
    for (Node i = 0; i < nodes_ / 2; ++i)
      result[i] = !is_with_source(2 * i) ? 1 : is_with_source(2 * i + 1) ? 0 : kSeparator;
    return result;
  }

  void label_from_sink() {
    label_.assign(nodes_, kCutOff);
    queue_.resize(nodes_ + 1);
    active_.clear();
    std::size_t end = 0;
    for (Node node = 0; node < nodes_; ++node)
      if (is_sink_[node]) label_[node] = 0, queue_[end++] = node;
    for (std::size_t i = 0; i < end; ++i) {
      const Node node = queue_[i], next = label_[node] + 1;
      if (excess_[node] > 0 && !is_sink_[node]) active_.push_back(node);
      for (std::size_t a = first_[node], last = first_[node + 1]; a < last; ++a) {
        const Node head = arcs_[a].head,
                   is_new = (arcs_[a].reverse_room > 0) & (label_[head] == kCutOff);
        label_[head] -= (kCutOff - next) & -is_new;
        queue_[end] = head, end += is_new;
      }
    }
    std::ranges::reverse(active_);
    current_ = first_;
  }

  void discharge(Node node) {
    while (true) {
      for (std::size_t& a = current_[node]; a < first_[node + 1]; ++a) {
        FlowArc& arc = arcs_[a];
        if (arc.room == 0 || label_[arc.head] >= label_[node]) continue;
        const auto amount = static_cast<Unknowns>(std::min<Weight>(excess_[node], arc.room));
        arcs_[arc.reverse].reverse_room = arc.room -= amount;
        arcs_[arc.reverse].room = arc.reverse_room += amount;
        if (excess_[arc.head] == 0 && !is_sink_[arc.head]) active_.push_back(arc.head);
        excess_[arc.head] += amount;
        if ((excess_[node] -= amount) == 0) return;
      }
      ++relabels_;
      Node lowest = kCutOff;
      for (std::size_t a = current_[node] = first_[node]; a < first_[node + 1]; ++a)
        lowest = std::min(lowest, arcs_[a].room > 0 ? label_[arcs_[a].head] : kCutOff);
      label_[node] = lowest >= nodes_ ? kCutOff : lowest + 1;
      if (label_[node] == kCutOff) return;
    }
  }

  const Node nodes_;
  Node relabels_ = 0;
  std::vector<std::size_t> first_, current_;
  std::vector<FlowArc> arcs_;
  std::vector<Weight> excess_;
  std::vector<char> is_sink_;
  std::vector<Node> label_, queue_, active_;
};

// Breadth first from the separator. The heavier side can spare more.
Order band_around(const Level& level, const Separator& separator,
                  const SeparatorParameters& parameters, std::vector<Vertex>& place) {
  std::array<double, 2> mass_left, weight_left;
  const double kept =
      (1 - parameters.band_fraction) * std::min(separator.mass[0], separator.mass[1]);
  for (Side side : {0, 1}) {
    mass_left[side] = separator.mass[side] - kept;
    weight_left[side] = parameters.band_depth * static_cast<double>(separator.weight);
  }
  Order band = separator.members;
  for (std::size_t i = 0; i < band.size(); ++i) place[band[i]] = static_cast<Vertex>(i);
  for (std::size_t i = 0; i < band.size(); ++i) {
    for (Vertex u : level.neighbours(band[i])) {
      if (place[u] != kNone) continue;
      const Side side = separator.side[u];
      if (mass_left[side] < level.mass[u] || weight_left[side] < level.weight[u]) continue;
      mass_left[side] -= level.mass[u], weight_left[side] -= level.weight[u];
      place[u] = static_cast<Vertex>(band.size());
      band.push_back(u);
    }
  }
  return band;
}

}  // namespace

bool refine_by_flow(const Level& level, Separator& separator, const SeparatorParameters& parameters,
                    const Control& control) {
  std::vector<Vertex> place(level.size(), kNone);
  const Order band = band_around(level, separator, parameters, place);
  BandFlow flow(level, separator.side, band, place);
  if (!flow.maximise(control)) return false;
  bool improved = false;
  for (const std::vector<Side>& sides : {flow.sides_near_sink(), flow.sides_near_source()}) {
    Separator other = separator;
    other.members.clear();
    for (std::size_t i = 0; i < band.size(); ++i) {
      other.move(level, band[i], sides[i]);
      if (sides[i] == kSeparator) other.members.push_back(band[i]);
    }
    if (other.score(parameters) < separator.score(parameters) * (1 - 1e-9))
      separator = std::move(other), improved = true;
  }
  return improved;
}

}  // namespace evencut::ordering
