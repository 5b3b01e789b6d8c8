#include "io/rows.hpp"

#include <algorithm>
#include <array>
#include <random>
#include <vector>

#include "core/split_mix.hpp"
#include "io/characters.hpp"

namespace evencut {
namespace {

// Returns whether the numbers differ.
bool sort_row(std::span<Vertex> row) {
  constexpr std::size_t kMaxRanked = 16;
  if (row.size() > kMaxRanked) {
    std::ranges::sort(row);
    return std::ranges::adjacent_find(row) == row.end();
  }
  // Counting the smaller ones takes no branch that could be mispredicted.
  std::array<Vertex, kMaxRanked> given;
  std::ranges::copy(row, given.begin());
  std::size_t ranks = 0;
  for (std::size_t i = 0; i < row.size(); ++i) {
    std::size_t rank = 0;
    for (std::size_t j = 0; j < row.size(); ++j) rank += given[j] < given[i];
    row[rank] = given[i], ranks += rank;
  }
  return 2 * ranks == row.size() * (row.size() - 1);
}

bool sort_row(std::span<Vertex> row, std::span<Arc> origins, std::vector<std::int64_t>& pairs) {
  pairs.clear();
  for (std::size_t i = 0; i < row.size(); ++i)
    pairs.push_back(std::int64_t{row[i]} << 32 | origins[i]);
  std::ranges::sort(pairs);
  for (std::size_t i = 0; i < row.size(); ++i)
    row[i] = static_cast<Vertex>(pairs[i] >> 32),
    origins[i] = static_cast<Arc>(pairs[i] & 0xffffffff);
  return std::ranges::adjacent_find(row) == row.end();
}

bool is_blank(char c) { return c == ' ' || c == '\t'; }
bool is_digit(char c) { return static_cast<unsigned char>(c - '0') < 10; }

}  // namespace

template <class Number>
bool sort_simple_rows(std::span<const Arc> first, std::span<const Number> listed, Number base,
                      std::span<const Weight> weights, std::span<Vertex> heads,
                      std::span<Arc> origins) {
  static const std::uint64_t salt = SplitMix(std::random_device()()).next();
  const auto count = static_cast<std::uint64_t>(first.size() - 1);
  std::vector<std::int64_t> pairs;
  std::uint64_t balance = 0;
  for (std::uint64_t v = 0; v < count; ++v) {
    const Arc begin = first[v], end = first[v + 1];
    bool is_valid = true, is_rising = true;
    std::uint64_t next = 0;
    for (Arc a = begin; a < end; ++a) {
      const std::uint64_t u =
          static_cast<std::uint64_t>(listed[a]) - static_cast<std::uint64_t>(base);
      is_valid &= (u < count) & (u != v);
      is_rising &= u >= next;
      next = u + 1;
      heads[a] = static_cast<Vertex>(u);
      std::uint64_t hash = SplitMix(salt ^ (std::min(u, v) << 32 | std::max(u, v))).next();
      if (!weights.empty())
        hash = SplitMix(hash + static_cast<std::uint64_t>(weights[a])).next(), origins[a] = a;
      balance += hash * (2 * std::uint64_t{u > v} - 1);
    }
    if (!is_valid) return false;
    if (is_rising) continue;
    const std::span row = heads.subspan(begin, end - begin);
    if (!(weights.empty() ? sort_row(row) : sort_row(row, origins.subspan(begin), pairs)))
      return false;
  }
  return balance == 0;
}

template bool sort_simple_rows(std::span<const Arc>, std::span<const std::int32_t>, std::int32_t,
                               std::span<const Weight>, std::span<Vertex>, std::span<Arc>);
template bool sort_simple_rows(std::span<const Arc>, std::span<const std::int64_t>, std::int64_t,
                               std::span<const Weight>, std::span<Vertex>, std::span<Arc>);

bool scan_metis_rows(std::string_view text, const MetisRows& rows) {
  const char *at = text.data(), *const end = at + text.size();
  const auto has_number = [&] {
    while (at < end && is_blank(*at)) ++at;
    return at < end && is_digit(*at);
  };
  // Negative if there is none, or if it is too long.
  const auto number = [&]() -> Weight {
    if (!has_number()) return -1;
    const char* const begin = at;
    std::uint64_t value = 0;
    for (; at < end && is_digit(*at); ++at)
      value = value * 10 + static_cast<std::uint64_t>(*at - '0');
    return static_cast<std::size_t>(at - begin) > kMaxDigits ? -1 : static_cast<Weight>(value);
  };
  const std::size_t count = rows.first.size() - 1;
  const std::size_t fields = count ? rows.leading.size() / count : 0;
  std::size_t arcs = rows.first[0] = 0;
  for (std::size_t v = 0; v < count; ++v) {
    while (at < end && *at == '%') at = std::min(std::find(at, end, '\n'), end - 1) + 1;
    if (at == end) return false;
    for (Weight& field : rows.leading.subspan(v * fields, fields))
      if ((field = number()) < 0) return false;
    for (; has_number(); ++arcs) {
      const auto neighbour = static_cast<std::uint64_t>(number());
      if (arcs == rows.listed.size() || neighbour > count) return false;
      rows.listed[arcs] = static_cast<Vertex>(neighbour);
      if (!rows.arc_weights.empty() && (rows.arc_weights[arcs] = number()) < 0) return false;
    }
    if (at < end && *at++ != '\n') return false;
    rows.first[v + 1] = static_cast<Arc>(arcs);
  }
  return arcs == rows.listed.size() &&
         std::all_of(at, end, [](char c) { return is_blank(c) || c == '\n'; });
}

}  // namespace evencut
