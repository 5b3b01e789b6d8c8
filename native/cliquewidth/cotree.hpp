// A cograph that grows a vertex at a time, each in time linear in its degree.
#pragma once

#include <span>
#include <vector>

#include "core/graph.hpp"

namespace evencut::structured {

// The leaves are the vertices. Two are adjacent if their lowest common ancestor is a join, and
// joins and unions alternate on every path.
class Cotree {
 public:
  explicit Cotree(Vertex vertex_count) : leaf_(vertex_count, kNone) {}

  // The neighbours are among the vertices added so far. Refuses a vertex that would complete an
  // induced path on four vertices.
  bool add(Vertex vertex, std::span<const Vertex> neighbours);

  // Pairs (kept, absorbed), flattened, that put the graph together one module at a time.
  std::vector<Vertex> merges() const;

 private:
  using Index = std::int32_t;
  static constexpr Index kNone = -1;
  enum class Kind { kLeaf, kUnion, kJoin };

  struct Node {
    Kind kind;
    Vertex vertex = kNone;
    Index parent = kNone, place = 0;
    std::vector<Index> children = {};
    // For the vertex being added: a node is full if it sees all leaves below, mixed if only some.
    Index full_children = 0, mixed_child = kNone;
    bool mixed = false;
  };

  bool is_full(Index node) const;
  void mark_full(std::span<const Vertex> neighbours);
  Index lowest_mixed();
  Index make_room(Index mixed);
  void attach(Vertex vertex, Index beside, Kind kind);
  Index create(Kind kind);
  Index wrap(Index node, Kind kind);
  void move(Index node, Index parent);

  std::vector<Node> nodes_;
  std::vector<Index> leaf_, full_, touched_;
  Index root_ = kNone;
};

}  // namespace evencut::structured
