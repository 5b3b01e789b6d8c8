// A table of the dynamic program over a tree decomposition (Lemma 6 of the paper).
//
// A table sums up a set of forgotten vertices, as its scope sees them. A state says
//   - the part of each scope vertex, or that it is in the separator,
//   - if components count: which scope vertices are connected, and how many components are closed,
//   - with more than two parts: the forgotten weight of each part.
// Its runs give the cost of the forgotten vertices and, with two parts, their weight in part 0.
// Parts are interchangeable, so they are numbered as they appear in the scope, and then by weight.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "core/graph.hpp"
#include "treewidth/runs.hpp"

namespace evencut {

struct TableRules {
  std::int32_t parts;
  bool separator;
  std::int32_t components;  // negative if they do not count
  Weight capacity;          // of each part
  Weight target;            // every cost is below it

  bool counts_components() const { return components >= 0; }
  bool loads_in_state() const { return parts != 2; }
};

using Part = std::int32_t;
inline constexpr Part kRemoved = -1;
inline constexpr std::size_t kMaxScope = 120;  // a part or block of the scope fits a byte

struct State {
  std::vector<Part> part;           // of each scope vertex
  std::vector<std::int32_t> block;  // the last scope vertex that each is connected to
  std::int32_t closed = 0;
  std::vector<Weight> load;

  void pack(const TableRules& rules, std::string& key) const;
  void unpack(const TableRules& rules, std::size_t scope_size, std::string_view key);
};

struct Table {
  std::vector<Vertex> scope;  // ascending
  Weight weight = 0;          // of the forgotten vertices
  std::size_t key_size = 0;
  std::string keys;
  std::vector<std::size_t> first_run{0};
  std::vector<Run> runs;

  std::size_t size() const { return first_run.size() - 1; }
  std::string_view key(std::size_t i) const {
    return std::string_view(keys).substr(i * key_size, key_size);
  }
  std::span<const Run> runs_of(std::size_t i) const {
    return std::span(runs).subspan(first_run[i], first_run[i + 1] - first_run[i]);
  }
  std::size_t bytes() const;
};

// Gathers the runs of each state, in any order.
class TableBuilder {
 public:
  TableBuilder(const TableRules& rules, std::vector<Vertex> scope, Weight weight);

  void add(std::string_view key, std::span<const Run> runs);
  // Enough for what it holds, for its next growth, and for the finished table.
  std::size_t bytes() const;
  Table finish();

 private:
  struct Entry {
    std::vector<Run> runs;
    std::size_t compacted = 0;
  };

  std::size_t find_or_insert(std::string_view key);
  std::uint32_t& slot_of(std::string_view key);

  bool cheaper_counts_;
  Table table_;
  std::vector<Entry> entries_;
  std::vector<std::uint32_t> slots_;  // open addressing: an entry's index plus one, or 0
  std::size_t run_capacity_ = 0;
};

}  // namespace evencut
