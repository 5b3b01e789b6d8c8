#include "bounds/pricing.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstring>
#include <iterator>
#include <limits>
#include <numeric>
#include <stdexcept>

#include "kway/lanes.hpp"
#include "treewidth/elimination.hpp"

namespace evencut {
namespace {

constexpr float kImpossible = std::numeric_limits<float>::infinity();
constexpr double kNoCeiling = 1e30;  // above every value but the impossible
// A relaxed value is below 2^25, so single precision has it to within 2. A test adds at most two.
constexpr double kRoundingMargin = 8;
constexpr std::size_t kWidestScope = 22;
constexpr Weight kMaxCapacity = 1 << 20;
// Entries that a join works on at once, which fit in vector registers.
constexpr std::int32_t kBlock = 32;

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

Lanes lanes_at(const float* values) {
  Lanes lanes;
  std::memcpy(&lanes, values, sizeof lanes);
  return lanes;
}

// The min-plus convolution of sparse terms with `count` values that have a block of padding on each
// side. The output starts at the first term, and is written in whole blocks. Returns the products.
Work convolve(std::span<const std::pair<std::int32_t, float>> terms, const float* padded,
              std::int32_t count, float* out, std::int32_t length) {
  Work products = 0;
  auto from = terms.begin(), to = from;
  for (std::int32_t start = terms[0].first; start < terms[0].first + length; start += kBlock) {
    while (from != terms.end() && from->first + count <= start) ++from;
    while (to != terms.end() && to->first < start + kBlock) ++to;
    Lanes best[kBlock / kLanes];
    std::ranges::fill(best, all(kImpossible));
    for (auto term = from; term != to; ++term) {
      const float* shifted = padded + (kBlock + start - term->first);
      for (std::int32_t j = 0; j < kBlock / kLanes; ++j)
        best[j] = min(best[j], all(term->second) + lanes_at(shifted + j * kLanes));
    }
    std::memcpy(out + (start - terms[0].first), best, sizeof best);
    products += kBlock * (to - from);
  }
  return products;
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
  bytes_ += rows * (sizeof(Row) + (table.length + 2) * sizeof(float));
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
    table.rows.resize(std::size_t{1} << table.scope.size());
    table.first_row = matching_rows(table.scope, tables_[table.first].scope);
    if (table.vertex == kJoin)
      table.second_row = matching_rows(table.scope, tables_[table.second].scope);
    else if (const std::int32_t bit = bit_of(tables_[table.first].scope, table.vertex); bit >= 0)
      table.vertex_bit = 1u << bit;
  }
  tables_[0].rows[0].end = 1;
  values_.assign(1, 0);
}

Work Pricing::fill(std::span<const float> prizes, std::span<const Relation> arcs,
                   std::span<const Relation> vertices, std::span<const Wanted> wanted) {
  if (values_.empty()) allocate();
  prizes_.assign(prizes.begin(), prizes.end());
  arc_relation_.assign(arcs.begin(), arcs.end());
  vertex_relation_.assign(vertices.begin(), vertices.end());
  // Any multiplier is valid. With this one, the whole graph is as cheap as the empty set.
  multiplier_ = std::accumulate(prizes.begin(), prizes.end(), 0.0) /
                static_cast<double>(std::max<Weight>(graph_.total_vertex_weight, 1));
  relaxed_ceiling_ = -kNoCeiling;
  Weight leeway = capacity_;
  for (auto [least, most, ceiling] : wanted) {
    leeway = std::min(leeway, most - least);
    const auto weight = static_cast<double>(multiplier_ > 0 ? most : least);
    relaxed_ceiling_ = std::max(relaxed_ceiling_, ceiling + multiplier_ * weight + kRoundingMargin);
  }
  relaxed_ceiling_ = std::min(relaxed_ceiling_, kNoCeiling);
  ramp_.resize(capacity_ + 1);
  for (std::size_t weight = 0; weight < ramp_.size(); ++weight)
    ramp_[weight] = static_cast<float>(multiplier_ * static_cast<double>(weight));
  relax_inside();
  relax_outside();

  Work work = 0;
  used_ = 1, products_ = 0;
  for (Table& table : tables_ | std::views::drop(1)) {
    const std::vector<Row>&first = tables_[table.first].rows, &second = tables_[table.second].rows;
    if (table.vertex == kJoin && tables_[table.second].length > 2 * kBlock && leeway > 0)
      for (const Row& row : first) drop_dominated(row, leeway);
    for (std::size_t r = 0; r < table.rows.size(); ++r) {
      const std::uint32_t from = table.first_row[r];
      if (table.vertex == kJoin)
        fill_join(table.rows[r], first[from], second[table.second_row[r]], table.length);
      else
        fill_decision(table.rows[r], first[from], first[from | table.vertex_bit], table);
    }
    work += 6 * std::ssize(table.rows) + 12;
  }
  return work + static_cast<Work>(used_) / 3 + products_ / 64;
}

void Pricing::relax_inside() {
  for (Table& table : tables_ | std::views::drop(1)) {
    const std::vector<Row>&first = tables_[table.first].rows, &second = tables_[table.second].rows;
    for (std::uint32_t r = 0; r < table.rows.size(); ++r) {
      Row& row = table.rows[r];
      const std::uint32_t from = table.first_row[r];
      row.outside = kImpossible;
      if (table.vertex == kJoin) {
        row.inside = first[from].inside + second[table.second_row[r]].inside;
        continue;
      }
      row.cost[0] = decision_cost(table, r, false), row.cost[1] = decision_cost(table, r, true);
      const double extra = multiplier_ * static_cast<double>(graph_.vertex_weight[table.vertex]);
      row.inside = std::min(first[from].inside + row.cost[0],
                            first[from | table.vertex_bit].inside + row.cost[1] + extra);
    }
  }
}

void Pricing::relax_outside() {
  const auto lower = [](Row& row, double value) { row.outside = std::min(row.outside, value); };
  tables_.back().rows[0].outside = 0;
  for (const Table& table : tables_ | std::views::drop(1) | std::views::reverse) {
    std::vector<Row>&first = tables_[table.first].rows, &second = tables_[table.second].rows;
    for (std::size_t r = 0; r < table.rows.size(); ++r) {
      const Row& row = table.rows[r];
      const std::uint32_t from = table.first_row[r];
      if (table.vertex == kJoin) {
        lower(first[from], row.outside + second[table.second_row[r]].inside);
        lower(second[table.second_row[r]], row.outside + first[from].inside);
        continue;
      }
      const double extra = multiplier_ * static_cast<double>(graph_.vertex_weight[table.vertex]);
      lower(first[from], row.outside + row.cost[0]);
      lower(first[from | table.vertex_bit], row.outside + row.cost[1] + extra);
    }
  }
}

// Room for those weights, and for a block more.
float* Pricing::open(Row& row, std::int32_t begin, std::int32_t end) {
  row.begin = begin, row.end = std::max(begin, end), row.offset = used_;
  used_ += row.end - row.begin;
  if (values_.size() < used_ + kBlock) values_.resize(used_ + kBlock);
  return values_.data() + row.offset;
}

// Drops the entries at both ends that no wanted set uses, and makes `inside` exact.
void Pricing::trim(Row& row) {
  const float* values = values_.data() + row.offset;
  const auto relaxed = [&, first = row.begin](std::int32_t weight) {
    return values[weight - first] + multiplier_ * weight;
  };
  const double ceiling = relaxed_ceiling_ - row.outside;
  for (; row.begin < row.end && relaxed(row.begin) > ceiling; ++row.begin) ++row.offset;
  while (row.begin < row.end && relaxed(row.end - 1) > ceiling) --row.end;
  values = values_.data() + row.offset;
  const std::int32_t count = row.end - row.begin;
  const float* const ramp = ramp_.data() + (count > 0 ? row.begin : 0);
  Lanes least[2] = {all(kImpossible), all(kImpossible)};
  std::int32_t i = 0;
  for (; i + 2 * kLanes <= count; i += 2 * kLanes) {
    least[0] = min(least[0], lanes_at(values + i) + lanes_at(ramp + i));
    least[1] = min(least[1], lanes_at(values + i + kLanes) + lanes_at(ramp + i + kLanes));
  }
  const Lanes both = min(least[0], least[1]);
  float inside = std::min(std::min(both[0], both[1]), std::min(both[2], both[3]));
  for (; i < count; ++i) inside = std::min(inside, values[i] + ramp[i]);
  row.inside = inside;
}

// An entry is of no use between two cheaper ones that are near each other: whatever completes it to
// a weight in the range does so for one of them. Of equal entries, the lighter counts as cheaper.
void Pricing::drop_dominated(const Row& row, Weight leeway) {
  float* const values = values_.data() + row.offset;
  rising_.clear();
  for (std::int32_t i = 0; i < row.end - row.begin; ++i) {
    if (values[i] == kImpossible) continue;
    while (!rising_.empty() && values[rising_.back()] > values[i]) {
      const std::int32_t middle = rising_.back();
      rising_.pop_back();
      if (!rising_.empty() && i - rising_.back() <= leeway + 1) values[middle] = kImpossible;
    }
    rising_.push_back(i);
  }
}

float Pricing::entry(const Row& row, std::int32_t weight) const {
  if (weight < row.begin || weight >= row.end) return kImpossible;
  return values_[row.offset + (weight - row.begin)];
}

void Pricing::fill_join(Row& row, const Row& first, const Row& second, std::int32_t length) {
  const double ceiling = relaxed_ceiling_ - row.outside - second.inside;
  terms_.clear();
  for (std::int32_t i = first.begin; first.inside <= ceiling && i < first.end; ++i)
    if (const float value = entry(first, i); value + multiplier_ * i <= ceiling)
      terms_.emplace_back(i, value);
  if (terms_.empty()) {
    row.begin = row.end = 0, row.inside = kImpossible;
    return;
  }
  float* const out =
      open(row, terms_[0].first + second.begin, std::min(length, terms_.back().first + second.end));
  const std::int32_t count = second.end - second.begin;
  padded_.assign(count + 2 * kBlock, kImpossible);
  std::copy_n(values_.data() + second.offset, count, padded_.data() + kBlock);
  products_ += convolve(terms_, padded_.data(), count, out, row.end - row.begin);
  trim(row);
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

void Pricing::fill_decision(Row& row, const Row& without, const Row& with, const Table& table) {
  const auto weight =
      static_cast<std::int32_t>(std::min<Weight>(graph_.vertex_weight[table.vertex], table.length));
  const double ceiling = relaxed_ceiling_ - row.outside;
  const bool may_omit = without.inside + row.cost[0] <= ceiling;
  const bool may_choose = with.inside + row.cost[1] + multiplier_ * weight <= ceiling;
  std::int32_t begin = table.length, end = 0;
  if (may_omit) begin = without.begin, end = without.end;
  if (may_choose)
    begin = std::min(begin, with.begin + weight), end = std::max(end, with.end + weight);
  float* const out = open(row, begin, std::min(end, table.length));
  std::fill_n(out, row.end - begin, kImpossible);
  const auto offer = [&](const Row& source, std::int32_t added, float cost) {
    const std::int32_t count = std::min(source.end + added, row.end) - (source.begin + added);
    if (count <= 0) return;
    const float* const from = values_.data() + source.offset;
    float* const to = out + (source.begin + added - begin);
    for (std::int32_t i = 0; i < count; ++i) {
      const float sum = from[i] + cost;
      to[i] = to[i] < sum ? to[i] : sum;
    }
  };
  if (may_omit) offer(without, 0, row.cost[0]);
  if (may_choose) offer(with, weight, row.cost[1]);
  trim(row);
}

Pricing::Entry Pricing::cheapest_entry(std::int32_t table, std::uint32_t r, Weight least,
                                       Weight most) const {
  const Row& row = tables_[table].rows[r];
  Entry best{table, r, 0, kImpossible};
  for (Weight w = std::max<Weight>(least, row.begin); w <= most && w < row.end; ++w)
    if (const auto weight = static_cast<std::int32_t>(w); entry(row, weight) < best.value)
      best.weight = weight, best.value = entry(row, weight);
  return best;
}

void Pricing::list_members(Entry top, std::vector<Vertex>& members) const {
  for (std::vector<Entry> open{top}; !open.empty();) {
    const auto [t, r, weight, value] = open.back();
    open.pop_back();
    if (t == 0) continue;
    const Table& table = tables_[t];
    const auto descend = [&](std::int32_t below, std::uint32_t row, std::int32_t part) {
      open.push_back({below, row, part, entry(tables_[below].rows[row], part)});
    };
    const Row& left = tables_[table.first].rows[table.first_row[r]];
    if (table.vertex == kJoin) {
      const Row& right = tables_[table.second].rows[table.second_row[r]];
      std::int32_t part = left.begin;
      while (entry(left, part) + entry(right, weight - part) != value) ++part;
      descend(table.first, table.first_row[r], part);
      descend(table.second, table.second_row[r], weight - part);
    } else if (entry(left, weight) + table.rows[r].cost[0] == value) {
      descend(table.first, table.first_row[r], weight);
    } else {
      members.push_back(table.vertex);
      const auto rest = static_cast<std::int32_t>(weight - graph_.vertex_weight[table.vertex]);
      descend(table.first, table.first_row[r] | table.vertex_bit, rest);
    }
  }
}

float Pricing::cheapest(Weight least, Weight most, std::vector<Vertex>& members) const {
  const Entry best = cheapest_entry(static_cast<std::int32_t>(tables_.size()) - 1, 0, least, most);
  members.clear();
  if (best.value != kImpossible) list_members(best, members);
  return best.value;
}

// Row 0 chooses nothing that is still to come. So it holds, for each vertex, the cheapest set that
// consists of it and of vertices that are eliminated below it.
std::vector<Pricing::Set> Pricing::scattered_sets(Weight least, Weight most, std::size_t count,
                                                  std::span<const Vertex> covered) const {
  if (std::ranges::count(vertex_relation_, kTogether) > 0) return {};
  struct Candidate {
    float value;
    Vertex top;
    Entry below;
  };
  std::vector<Candidate> candidates;
  for (const Table& table : tables_) {
    if (table.vertex == kJoin) continue;
    const Weight weight = graph_.vertex_weight[table.vertex];
    const Entry below =
        cheapest_entry(table.first, table.vertex_bit, least - weight, most - weight);
    if (const float value = below.value + table.rows[0].cost[1]; value != kImpossible)
      candidates.push_back({value, table.vertex, below});
  }
  std::ranges::stable_sort(candidates, {}, &Candidate::value);
  std::vector<char> is_covered(graph_.vertex_count());
  for (Vertex v : covered) is_covered[v] = true;
  std::vector<Set> sets;
  for (const auto& [value, top, below] : candidates) {
    if (is_covered[top] || sets.size() == count) continue;
    Set& set = sets.emplace_back(Set{value, {top}});
    list_members(below, set.members);
    for (Vertex v : set.members) is_covered[v] = true;
  }
  return sets;
}

}  // namespace evencut
