#include "bounds/pricing.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <iterator>
#include <limits>
#include <stdexcept>

#include "treewidth/elimination.hpp"

namespace evencut {
namespace {

constexpr float kImpossible = std::numeric_limits<float>::infinity();
constexpr std::size_t kWidestScope = 22;
constexpr Weight kMaxCapacity = 1 << 20;
// Entries that a join works on at once, which fit in vector registers.
constexpr std::int32_t kBlock = 16;

std::int32_t bit_of(const std::vector<Vertex>& scope, Vertex v) {
  const auto found = std::ranges::find(scope, v);
  return found == scope.end() ? -1 : static_cast<std::int32_t>(found - scope.begin());
}

// For each row over `scope`, the row over `other` that agrees with it and chooses nothing else.
std::vector<std::uint32_t> matching_rows(const std::vector<Vertex>& scope,
                                         const std::vector<Vertex>& other) {
  std::vector<std::uint32_t> rows{0};
  for (Vertex v : scope) {
    const std::int32_t bit = bit_of(other, v);
    for (std::size_t i = 0, half = rows.size(); i < half; ++i)
      rows.push_back(rows[i] | (bit < 0 ? 0 : 1u << bit));
  }
  return rows;
}

}  // namespace

Pricing::Pricing(const Graph& graph, std::span<const Vertex> order, Weight capacity)
    : graph_(graph), capacity_(capacity), tables_(1) {
  if (capacity < 0 || capacity > kMaxCapacity || graph.total_edge_weight > kMaxTotal)
    throw std::invalid_argument("the weights are too large for tables of floats");
  const std::vector<Vertex> place = places_in(graph, order);
  // Each table waits for the first vertex of its scope, or for the end.
  std::vector<std::vector<std::int32_t>> waiting(order.size() + 1);
  for (Vertex v : order) {
    Table table;
    table.vertex = v;
    table.first = join_all(std::move(waiting[place[v]]));
    table.scope = tables_[table.first].scope;
    std::erase(table.scope, v);
    for (Arc a : graph.arcs(v))
      if (place[graph.head[a]] > place[v]) table.scope.push_back(graph.head[a]);
    std::ranges::sort(table.scope);
    table.scope.erase(std::unique(table.scope.begin(), table.scope.end()), table.scope.end());
    if (table.scope.size() > kWidestScope) {
      work_ = bytes_ = kImpossible;
      return;
    }
    Vertex next = graph.vertex_count();
    for (Vertex u : table.scope) next = std::min(next, place[u]);
    for (Arc a : graph.arcs(v))
      if (place[graph.head[a]] > place[v])
        table.arcs.emplace_back(a, bit_of(table.scope, graph.head[a]));
    const Weight length = tables_[table.first].length + graph.vertex_weight[v];
    waiting[next].push_back(add(std::move(table), length));
  }
  join_all(std::move(waiting.back()));
}

std::int32_t Pricing::add(Table table, Weight length) {
  table.length = static_cast<std::int32_t>(std::min(length, capacity_ + 1));
  const double rows = std::ldexp(1, static_cast<int>(table.scope.size()));
  const double shorter = std::min(tables_[table.first].length, tables_[table.second].length);
  // Measured, in the units of the flows.
  work_ += rows * (4 + (table.length + kBlock) * (4 + shorter) / 44);
  bytes_ += rows * (table.length + 2) * sizeof(float);
  tables_.push_back(std::move(table));
  return static_cast<std::int32_t>(tables_.size()) - 1;
}

// Small scopes go first, so that few joins have many rows.
std::int32_t Pricing::join_all(std::vector<std::int32_t> tables) {
  std::ranges::sort(tables, {}, [&](std::int32_t t) {
    return std::pair(tables_[t].scope.size() * 2 * kMaxCapacity + tables_[t].length, t);
  });
  std::int32_t joined = tables.empty() ? 0 : tables[0];
  for (std::size_t i = 1; i < tables.size(); ++i) {
    Table table;
    table.first = joined, table.second = tables[i];
    if (tables_[table.first].length > tables_[table.second].length)
      std::swap(table.first, table.second);
    const Table &shorter = tables_[table.first], &longer = tables_[table.second];
    std::ranges::set_union(shorter.scope, longer.scope, std::back_inserter(table.scope));
    joined = add(std::move(table), shorter.length + longer.length - 1);
  }
  return joined;
}

void Pricing::allocate() {
  if (std::isinf(bytes_)) throw std::invalid_argument("the order is too wide");
  for (Table& table : tables_) {
    table.values.resize(std::size_t{table.rows()} * table.length);
    table.first_row = matching_rows(table.scope, tables_[table.first].scope);
    if (table.vertex == kJoin)
      table.second_row = matching_rows(table.scope, tables_[table.second].scope);
    else if (const std::int32_t bit = bit_of(tables_[table.first].scope, table.vertex); bit >= 0)
      table.vertex_bit = 1u << bit;
  }
}

void Pricing::fill(std::span<const float> prizes, std::span<const Relation> arcs,
                   std::span<const Relation> vertices) {
  if (tables_[0].values.empty()) allocate();
  prizes_.assign(prizes.begin(), prizes.end());
  arc_relation_.assign(arcs.begin(), arcs.end());
  vertex_relation_.assign(vertices.begin(), vertices.end());
  for (Table& table : tables_ | std::views::drop(1))
    table.vertex == kJoin ? fill_join(table) : fill_decision(table);
}

void Pricing::fill_join(Table& table) {
  const Table &shorter = tables_[table.first], &longer = tables_[table.second];
  padded_.assign(longer.length + 2 * kBlock, kImpossible);
  float* const right = padded_.data() + kBlock;
  for (std::uint32_t row = 0; row < table.rows(); ++row) {
    const float* left = shorter.row(table.first_row[row]);
    std::copy_n(longer.row(table.second_row[row]), longer.length, right);
    for (std::int32_t start = 0; start < table.length; start += kBlock) {
      float best[kBlock];
      std::fill_n(best, kBlock, kImpossible);
      const std::int32_t end = std::min(shorter.length, start + kBlock);
      for (std::int32_t i = std::max(0, start - longer.length + 1); i < end; ++i) {
        const float* shifted = right + start - i;
#pragma GCC unroll 4  // unrolled whole, it would not be vectorised
        for (std::int32_t j = 0; j < kBlock; ++j) {
          const float sum = left[i] + shifted[j];
          best[j] = best[j] < sum ? best[j] : sum;
        }
      }
      std::copy_n(best, std::min(kBlock, table.length - start),
                  &table.values[std::size_t{row} * table.length + start]);
    }
  }
}

float Pricing::decision_cost(const Table& table, std::uint32_t row, bool chosen) const {
  if (vertex_relation_[table.vertex] == (chosen ? kApart : kTogether)) return kImpossible;
  float cost = chosen ? -prizes_[table.vertex] : 0;
  for (auto [a, bit] : table.arcs) {
    const bool other = row >> bit & 1;
    if (other != chosen) {
      if (arc_relation_[a] == kTogether) return kImpossible;
      cost += static_cast<float>(graph_.arc_weight[a]);
    } else if (chosen && arc_relation_[a] == kApart) {
      return kImpossible;
    }
  }
  return cost;
}

void Pricing::fill_decision(Table& table) {
  const Table& source = tables_[table.first];
  const auto weight =
      static_cast<std::int32_t>(std::min<Weight>(graph_.vertex_weight[table.vertex], table.length));
  for (std::uint32_t row = 0; row < table.rows(); ++row) {
    float* out = &table.values[std::size_t{row} * table.length];
    const float* without = source.row(table.first_row[row]);
    const float* with = source.row(table.first_row[row] | table.vertex_bit);
    const float outside = decision_cost(table, row, false),
                inside = decision_cost(table, row, true);
    for (std::int32_t i = 0; i < source.length; ++i) out[i] = without[i] + outside;
    std::fill(out + source.length, out + table.length, kImpossible);
    for (std::int32_t i = weight; i < table.length; ++i) {
      const float sum = with[i - weight] + inside;
      out[i] = out[i] < sum ? out[i] : sum;
    }
  }
}

float Pricing::cheapest(Weight least, Weight most, std::vector<Vertex>& members) const {
  const Table& last = tables_.back();
  members.clear();
  least = std::max<Weight>(least, 0), most = std::min<Weight>(most, last.length - 1);
  if (least > most) return kImpossible;
  const float* best = std::min_element(last.row(0) + least, last.row(0) + most + 1);
  if (*best == kImpossible) return kImpossible;

  struct Entry {
    std::uint32_t row;
    std::int32_t weight;
  };
  std::vector<Entry> entries(tables_.size());
  entries.back() = {0, static_cast<std::int32_t>(best - last.row(0))};
  for (std::size_t t = tables_.size() - 1; t > 0; --t) {
    const Table &table = tables_[t], &first = tables_[table.first];
    const auto [row, weight] = entries[t];
    const float value = table.row(row)[weight], *left = first.row(table.first_row[row]);
    if (table.vertex == kJoin) {
      const Table& second = tables_[table.second];
      const float* right = second.row(table.second_row[row]);
      std::int32_t share = std::max(0, weight - second.length + 1);
      while (left[share] + right[weight - share] != value) ++share;
      entries[table.first] = {table.first_row[row], share};
      entries[table.second] = {table.second_row[row], weight - share};
    } else if (weight < first.length && left[weight] + decision_cost(table, row, false) == value) {
      entries[table.first] = {table.first_row[row], weight};
    } else {
      members.push_back(table.vertex);
      const auto rest = static_cast<std::int32_t>(weight - graph_.vertex_weight[table.vertex]);
      entries[table.first] = {table.first_row[row] | table.vertex_bit, rest};
    }
  }
  return *best;
}

}  // namespace evencut
