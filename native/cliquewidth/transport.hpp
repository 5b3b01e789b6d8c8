// Once some vertices have their parts, placing the others by their edges to those alone is a
// transportation problem. It bounds the cut, and is exact if the placed vertices cover all edges.
#pragma once

#include <span>
#include <vector>

#include "core/control.hpp"
#include "core/graph.hpp"

namespace evencut::structured {

struct Shipment {
  Weight cut = 0;  // at most the cutoff; after a stop, only a lower bound
  Work work = 0;
  std::vector<std::int32_t> part_of;  // of each vertex, if wanted and below the cutoff
};

class Transport {
 public:
  // Groups the other vertices into twins by their edges to the distinct `chosen` ones. Each counts
  // as the lightest vertex of the graph, which is exact if all weigh the same.
  Transport(const Graph& graph, std::span<const Vertex> chosen, std::int32_t parts,
            Weight capacity);

  std::size_t group_count() const { return groups_.size(); }

  // The first chosen vertices go to the given parts, which are numbered from 0 without gaps.
  Shipment ship(std::span<const std::int32_t> placed, Weight cutoff, bool wants_partition,
                const Control& control) const;

 private:
  struct Group {
    std::vector<Vertex> members;
    std::vector<std::pair<std::int32_t, Weight>> edges;  // of a member, by rank among the chosen
  };

  const Graph& graph_;
  std::int32_t parts_;
  Weight capacity_, lightest_ = 0;
  std::size_t chosen_count_;
  std::vector<Group> groups_;  // each chosen vertex comes first, in a group of its own
};

}  // namespace evencut::structured
