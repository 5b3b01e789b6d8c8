// A binary heap of vertices by gain, in which a vertex's gain can change.
#pragma once

#include <vector>

#include "core/graph.hpp"

namespace evencut::multilevel {

class GainHeap {
 public:
  explicit GainHeap(Vertex vertex_count) : place_(vertex_count, kAbsent) {
    entries_.reserve(vertex_count);
  }

  bool empty() const { return entries_.empty(); }
  Weight top_gain() const { return entries_[0].gain; }
  Vertex top() const { return entries_[0].vertex; }

  // Inserts the vertex if it is absent.
  void set(Vertex v, Weight gain) {
    if (place_[v] == kAbsent) {
      entries_.emplace_back();
      rise(static_cast<Vertex>(entries_.size()) - 1, {gain, v});
    } else if (gain > entries_[place_[v]].gain) {
      rise(place_[v], {gain, v});
    } else {
      sink(place_[v], {gain, v});
    }
  }

  Vertex pop() {
    const Vertex top = entries_[0].vertex;
    const Entry last = entries_.back();
    entries_.pop_back();
    if (!empty()) sink(0, last);
    place_[top] = kAbsent;
    return top;
  }

  void clear() {
    for (const Entry& entry : entries_) place_[entry.vertex] = kAbsent;
    entries_.clear();
  }

 private:
  static constexpr Vertex kAbsent = -1;
  struct Entry {
    Weight gain;
    Vertex vertex;
  };

  void put(Vertex at, Entry entry) { entries_[at] = entry, place_[entry.vertex] = at; }

  // Of equal gains the newest comes first, which keeps a search in one place.
  void rise(Vertex at, Entry entry) {
    for (; at > 0 && entries_[(at - 1) / 2].gain <= entry.gain; at = (at - 1) / 2)
      put(at, entries_[(at - 1) / 2]);
    put(at, entry);
  }

  void sink(Vertex at, Entry entry) {
    const auto size = static_cast<Vertex>(entries_.size());
    for (Vertex child; (child = 2 * at + 1) < size; at = child) {
      child += child + 1 < size && entries_[child + 1].gain > entries_[child].gain;
      if (entries_[child].gain <= entry.gain) break;
      put(at, entries_[child]);
    }
    put(at, entry);
  }

  std::vector<Entry> entries_;
  std::vector<Vertex> place_;
};

}  // namespace evencut::multilevel
