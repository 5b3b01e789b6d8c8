// The set of vertices with the least boundary minus prizes, among those within a range of weight.
// Tables along an elimination order find it: a row for each way to choose the vertices that are
// still to come, and an entry for each weight.
#pragma once

#include <cstdint>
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

  // It only plans. The tables are allocated when they are first filled.
  Pricing(const Graph& graph, std::span<const Vertex> order, Weight capacity);

  const Graph& graph() const { return graph_; }
  // Both are infinite if the order is too wide.
  double work() const { return work_; }
  double bytes() const { return bytes_; }

  // Prizes are whole numbers. `arcs` has a relation for each arc, and `vertices` for each vertex.
  void fill(std::span<const float> prizes, std::span<const Relation> arcs,
            std::span<const Relation> vertices);
  // The least value of a set in that range, whose members it lists; infinite if there is none.
  float cheapest(Weight least, Weight most, std::vector<Vertex>& members) const;

 private:
  static constexpr Vertex kJoin = -1;

  // Either joins two tables, or decides one vertex of `first`.
  struct Table {
    std::vector<Vertex> scope;  // sorted; bit i of a row says whether scope[i] is chosen
    std::int32_t length = 1;
    Vertex vertex = kJoin;
    std::int32_t first = 0, second = 0;
    std::vector<std::pair<Arc, std::int32_t>> arcs;  // from the vertex, with their heads' bits
    std::vector<std::uint32_t> first_row, second_row;
    std::uint32_t vertex_bit = 0;  // in the rows of `first`
    std::vector<float> values;

    std::uint32_t rows() const { return 1u << scope.size(); }
    const float* row(std::uint32_t index) const { return &values[std::size_t{index} * length]; }
  };

  std::int32_t add(Table table, Weight length);
  std::int32_t join_all(std::vector<std::int32_t> tables);
  void allocate();
  void fill_join(Table& table);
  void fill_decision(Table& table);
  float decision_cost(const Table& table, std::uint32_t row, bool chosen) const;

  const Graph& graph_;
  Weight capacity_;
  std::vector<Table> tables_;  // each after those that it reads; the first is empty
  double work_ = 0, bytes_ = 0;
  std::vector<float> padded_, prizes_;
  std::vector<Relation> arc_relation_, vertex_relation_;
};

}  // namespace evencut
