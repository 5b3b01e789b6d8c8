// A flow that respects capacities but not conservation, so that it stays usable as a warm start
// whatever is fixed, released or priced.
#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "core/control.hpp"
#include "core/graph.hpp"

namespace evencut {

class FlowNetwork {
 public:
  struct Snapshot {
    std::vector<Weight> room, excess;
    std::vector<std::uint32_t> link;
  };

  FlowNetwork(const Graph& graph, std::vector<Weight> capacity);

  Side side(Vertex v) const { return side_[v]; }
  const std::vector<Side>& sides() const { return side_; }
  // Inflow minus outflow minus demand.
  Weight excess(Vertex v) const { return excess_[v]; }
  Weight capacity(Arc a) const { return capacity_[a]; }
  // How much more can flow along the arc, and against it.
  Weight room(Arc a) const { return room_[a]; }
  Weight reverse_room(Arc a) const { return both_rooms_[a] - room_[a]; }
  Weight reverse_capacity(Arc a) const { return both_rooms_[a] - capacity_[a]; }
  Weight flow(Arc a) const { return capacity(a) - room(a); }
  Work work() const { return work_; }

  void add_demand(Vertex v, Weight demand) { excess_[v] -= demand; }

  // Makes v a source (side 0) or a sink (side 1): its edges are saturated, and routing passes it
  // by.
  void fix(Vertex v, Side side);
  // For input from outside: throws std::invalid_argument unless v is free and the side exists.
  void check_can_fix(Vertex v, Side side) const;
  void release(Vertex v) { side_[v] = kFree; }

  // Cancels excess against deficit among the free vertices, by push-relabel. Excess moves if
  // `mover` is 0 and deficit if it is 1; moving the one that is spread thin is much faster.
  // Ends once more than `enough` is cancelled, or on a stop; else the flow is maximum.
  void route(Side mover, Weight enough, const Control& control);

  // The side of v in the minimum cut that the last complete routing found.
  Side cut_side(Vertex v) const {
    if (side_[v] != kFree) return side_[v];
    return label_[v] == stranded_ ? mover_ : opposite(mover_);
  }

  void save(Snapshot& snapshot) const;
  void restore(const Snapshot& snapshot);

 private:
  using Label = std::uint32_t;

  template <Side Mover>
  void route_as(Weight enough, const Control& control);
  template <Side Mover>
  void label_by_distance();
  template <Side Mover>
  Weight discharge(Vertex v);
  template <Side Mover>
  std::pair<Label, Arc> lowest_neighbour(Vertex v);
  void mark_full_directions(Arc a);
  void activate_if(bool condition, Vertex v, Label label);
  bool relabel(Vertex v, Label label);
  void path_above(Label label);

  const Graph& graph_;
  std::vector<Weight> capacity_, excess_;
  // Routing waits mostly for memory and for mispredicted branches. So scans read only the links,
  // which hold the head, times 4, plus a bit for each direction that is full.
  std::vector<Weight> room_, both_rooms_;
  std::vector<std::uint32_t> link_;
  std::vector<Side> side_;
  Side mover_ = 0;
  Work work_ = 0;

  // A label is at most the distance to a vertex that can absorb; `stranded_` means there is none.
  Label stranded_;
  std::int32_t highest_active_ = -1, highest_label_ = -1;
  std::vector<Label> label_;
  std::vector<Arc> current_arc_;
  std::vector<Vertex> first_active_, next_active_, label_count_;
  // The vertices in order of their last distance, and where each distance starts.
  std::vector<Vertex> queue_, level_start_;
  // For each label, a list of the vertices that were raised to it. They may have moved on since.
  struct Raised {
    Vertex vertex;
    std::int32_t next;
  };
  std::vector<Raised> raised_;
  std::vector<std::int32_t> first_raised_;
};

}  // namespace evencut
