// The set of vertices with the least boundary minus prizes, among those within a range of weight.
// Tables along an elimination order find it: a row for each way to choose the vertices that are
// still to come, and an entry for each weight.
//
// Most entries belong to no cheap set. A Lagrangian relaxation of the range, whose tables have one
// entry a row, finds many of those, and they are never computed.
#pragma once

#include <cstdint>
#include <limits>
#include <span>
#include <vector>

#include "core/control.hpp"
#include "core/graph.hpp"

namespace evencut {

// What is decided about an edge's ends, or about a vertex and the set.
enum Relation : std::int8_t { kUndecided, kTogether, kApart };

class Pricing {
 public:
  // The most that edge weights and prizes may add up to, so that floats hold every sum exactly.
  static constexpr Weight kMaxTotal = 1 << 21, kMaxPrizes = (1 << 24) - kMaxTotal;

  // The sets of interest: those in the range whose value is at most the ceiling.
  struct Wanted {
    Weight least, most;
    double ceiling = std::numeric_limits<double>::infinity();
  };

  // It only plans. The tables are allocated when they are first filled.
  Pricing(const Graph& graph, std::span<const Vertex> order, Weight capacity);

  const Graph& graph() const { return graph_; }
  // Of a fill without a ceiling. Both are infinite if the order is too wide.
  double work() const { return work_; }
  double bytes() const { return bytes_; }

  // Prizes are whole numbers. `arcs` has a relation for each arc, and `vertices` for each vertex.
  Work fill(std::span<const float> prizes, std::span<const Relation> arcs,
            std::span<const Relation> vertices, std::span<const Wanted> wanted);
  // The least value of a set in a wanted range, whose members it lists. If that is above the
  // range's ceiling, or there is no set, it is some value above the ceiling or infinite.
  float cheapest(Weight least, Weight most, std::vector<Vertex>& members) const;

  struct Set {
    float value;
    std::vector<Vertex> members;
  };
  // Up to `count` cheap sets in that range, away from the covered vertices and from each other.
  std::vector<Set> scattered_sets(Weight least, Weight most, std::size_t count,
                                  std::span<const Vertex> covered) const;

 private:
  static constexpr Vertex kJoin = -1;

  // Relaxed values have `multiplier_` added for each unit of weight.
  struct Row {
    double inside, outside;   // bound the relaxed value of its entries, and of all other vertices
    float cost[2];            // of leaving out and of choosing the table's vertex
    std::int32_t begin, end;  // the weights that have entries
    std::size_t offset;       // of the first in `values_`
  };

  // Either joins two tables, or decides one vertex of `first`.
  struct Table {
    std::vector<Vertex> scope;  // sorted; bit i of a row says whether scope[i] is chosen
    std::int32_t length = 1;
    Vertex vertex = kJoin;
    std::int32_t first = 0, second = 0;
    std::vector<std::pair<Arc, std::int32_t>> arcs;  // from the vertex, with their heads' bits
    std::vector<std::uint32_t> first_row, second_row;
    std::uint32_t vertex_bit = 0;  // in the rows of `first`
    std::vector<Row> rows;
  };

  struct Entry {
    std::int32_t table;
    std::uint32_t row;
    std::int32_t weight;
    float value;
  };

  std::int32_t add(Table table, Weight length);
  std::int32_t join_all(std::vector<std::int32_t> tables);
  void allocate();
  void relax_inside();
  void relax_outside();
  void fill_join(Row& row, const Row& first, const Row& second, std::int32_t length);
  void fill_decision(Row& row, const Row& without, const Row& with, const Table& table);
  float* open(Row& row, std::int32_t begin, std::int32_t end);
  void trim(Row& row);
  void drop_dominated(const Row& row, Weight leeway);
  Entry cheapest_entry(std::int32_t table, std::uint32_t row, Weight least, Weight most) const;
  void list_members(Entry top, std::vector<Vertex>& members) const;
  float entry(const Row& row, std::int32_t weight) const;
  float decision_cost(const Table& table, std::uint32_t row, bool chosen) const;

  const Graph& graph_;
  Weight capacity_;
  std::vector<Table> tables_;  // each after those that it reads; the first is empty
  double work_ = 0, bytes_ = 0;
  std::vector<float> values_, padded_, prizes_,
      ramp_;  // the last is the multiplier times each weight
  std::vector<std::pair<std::int32_t, float>> terms_;
  std::vector<std::int32_t> rising_;
  std::size_t used_ = 0;  // of `values_`
  double multiplier_ = 0, relaxed_ceiling_ = 0;
  Work products_ = 0;
  std::vector<Relation> arc_relation_, vertex_relation_;
};

}  // namespace evencut
