// Which parts each net reaches, kept up to date as vertices move.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/buffer.hpp"
#include "core/control.hpp"
#include "volume/hypergraph.hpp"

namespace evencut::volume {

class Connectivity {
 public:
  Connectivity(const Hypergraph& hypergraph, std::span<const Part> parts, Part part_count);

  const std::vector<Part>& parts() const { return parts_; }
  Part part(Vertex v) const { return parts_[v]; }
  Weight volume() const { return volume_; }

  // Whether moving v to another part would change the volume by less than the limit.
  bool costs_less(Vertex v, Part to, double limit);
  void move(Vertex v, Part to);

  Work work = 0;

 private:
  // The pins of a net in one part. If there is just one, `pins` is that vertex.
  struct Tally {
    Part part;
    Vertex count;
    Vertex pins;  // their exclusive or
  };
  struct Reach {
    std::uint64_t mask;  // a bit for each part, if there are no more than 64
    Weight weight;
    Tally* tallies;  // those in use come first; but a full row has one at each part's number
    Part used;
    bool is_full_row;
  };

  static Tally* find(const Reach& reach, Part part);
  void add_pin(Reach& reach, Vertex v, Part part);
  void remove_pin(Reach& reach, Vertex v, Part part);

  const Hypergraph& hypergraph_;
  const bool has_masks_;
  std::vector<Part> parts_;
  std::vector<Reach> reaches_;
  Buffer<Tally> tallies_;
  std::vector<Weight> saving_;  // the nets in which a vertex is the only pin of its part
  Weight volume_ = 0;
};

}  // namespace evencut::volume
