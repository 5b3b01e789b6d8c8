// A set of vertices of a small graph, in a few machine words.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <vector>

#include "core/graph.hpp"

namespace evencut {

struct VertexSet {
  static constexpr int kWords = 4;
  static constexpr Vertex kMaxVertices = 64 * kWords;

  static VertexSet below(Vertex count) {
    VertexSet set;
    for (Vertex v = 0; v < count; ++v) set.flip(v);
    return set;
  }

  bool has(Vertex v) const { return words[v >> 6] >> (v & 63) & 1; }
  void flip(Vertex v) { words[v >> 6] ^= std::uint64_t{1} << (v & 63); }
  bool any() const { return (words[0] | words[1] | words[2] | words[3]) != 0; }
  bool meets(const VertexSet& other) const { return (*this & other).any(); }
  // The set must not be empty.
  Vertex first() const {
    int i = 0;
    while (!words[i]) ++i;
    return 64 * i + std::countr_zero(words[i]);
  }

  template <class Visit>
  void for_each(Visit visit) const {
    for (int i = 0; i < kWords; ++i) {
      for (auto word = words[i]; word; word &= word - 1) visit(64 * i + std::countr_zero(word));
    }
  }

  friend VertexSet operator&(VertexSet a, const VertexSet& b) {
    for (int i = 0; i < kWords; ++i) a.words[i] &= b.words[i];
    return a;
  }
  friend VertexSet operator|(VertexSet a, const VertexSet& b) {
    for (int i = 0; i < kWords; ++i) a.words[i] |= b.words[i];
    return a;
  }
  friend VertexSet operator-(VertexSet a, const VertexSet& b) {
    for (int i = 0; i < kWords; ++i) a.words[i] &= ~b.words[i];
    return a;
  }
  friend auto operator<=>(const VertexSet&, const VertexSet&) = default;

  std::array<std::uint64_t, kWords> words{};
};

// A graph's edges, as a set of neighbours for each vertex.
class Neighbourhoods {
 public:
  explicit Neighbourhoods(const Graph& graph) : sets_(graph.vertex_count()) {
    for (Vertex v : graph.vertices()) {
      for (Arc a : graph.arcs(v)) sets_[v].flip(graph.head[a]);
    }
  }

  const VertexSet& operator[](Vertex v) const { return sets_[v]; }

  // What v reaches without leaving the set.
  VertexSet component(Vertex v, const VertexSet& within) const {
    VertexSet reached, fresh;
    for (fresh.flip(v); fresh.any();) {
      reached = reached | fresh;
      VertexSet next;
      fresh.for_each([&](Vertex u) { next = next | sets_[u]; });
      fresh = (next & within) - reached;
    }
    return reached;
  }

  bool is_connected(const VertexSet& set) const { return component(set.first(), set) == set; }

 private:
  std::vector<VertexSet> sets_;
};

}  // namespace evencut
