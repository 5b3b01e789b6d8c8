#include "io/sorting.hpp"

#include <algorithm>
#include <bit>
#include <limits>
#include <numeric>
#include <stdexcept>
#include <utility>

namespace evencut {
namespace {

// Entries first go to this many bands of rows, so that no pass writes all over the memory.
constexpr int kBandBits = 9;

struct Entry {
  std::int32_t row, column, origin;
};

// A stable counting sort.
template <class Key>
void sort_by(std::vector<Entry>& entries, std::vector<Entry>& spare, std::size_t keys, Key key) {
  std::vector<std::int32_t> starts(keys + 1);
  for (const Entry& entry : entries) ++starts[key(entry) + 1];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  spare.resize(entries.size());
  for (const Entry& entry : entries) spare[starts[key(entry)]++] = entry;
  entries.swap(spare);
}

bool is_in_order(std::span<const std::int32_t> rows, std::span<const std::int32_t> columns) {
  for (std::size_t i = 1; i < rows.size(); ++i)
    if (std::pair(rows[i], columns[i]) < std::pair(rows[i - 1], columns[i - 1])) return false;
  return true;
}

SortedEntries as_listed(std::int32_t size, std::span<const std::int32_t> rows,
                        std::span<const std::int32_t> columns) {
  SortedEntries sorted{std::vector<std::int32_t>(size + std::size_t{1}),
                       {columns.begin(), columns.end()},
                       std::vector<std::int32_t>(rows.size())};
  for (std::int32_t row : rows) ++sorted.row_starts[row + 1];
  std::partial_sum(sorted.row_starts.begin(), sorted.row_starts.end(), sorted.row_starts.begin());
  std::iota(sorted.origins.begin(), sorted.origins.end(), 0);
  return sorted;
}

}  // namespace

SortedEntries sort_entries(std::int32_t size, std::span<const std::int32_t> rows,
                           std::span<const std::int32_t> columns) {
  const auto outside = [size](std::int32_t index) { return index < 0 || index >= size; };
  if (size < 0 || rows.size() != columns.size() ||
      rows.size() > std::numeric_limits<std::int32_t>::max() ||
      std::ranges::any_of(rows, outside) || std::ranges::any_of(columns, outside))
    throw std::invalid_argument("an entry is outside the matrix");
  if (is_in_order(rows, columns)) return as_listed(size, rows, columns);

  const int bits = std::bit_width(static_cast<std::uint32_t>(size));
  const int shift = std::max(0, bits - kBandBits);
  std::vector<std::int32_t> band_starts((size >> shift) + 2);
  for (std::int32_t row : rows) ++band_starts[(row >> shift) + 1];
  std::partial_sum(band_starts.begin(), band_starts.end(), band_starts.begin());

  SortedEntries sorted{std::vector<std::int32_t>(size + std::size_t{1}),
                       std::vector<std::int32_t>(rows.size()),
                       std::vector<std::int32_t>(rows.size())};
  std::vector<std::int32_t> banded_rows(rows.size()), next = band_starts;
  for (std::size_t entry = 0; entry < rows.size(); ++entry) {
    const std::int32_t place = next[rows[entry] >> shift]++;
    banded_rows[place] = rows[entry];
    sorted.columns[place] = columns[entry];
    sorted.origins[place] = static_cast<std::int32_t>(entry);
  }

  // Within a band, a radix sort: by each digit of the column, and then by row.
  const int digits = (bits + 10) / 11, digit_bits = digits ? (bits + digits - 1) / digits : 0;
  std::vector<Entry> band, spare;
  for (std::size_t index = 0; index + 1 < band_starts.size(); ++index) {
    band.clear();
    for (std::int32_t place = band_starts[index]; place < band_starts[index + 1]; ++place)
      band.push_back({banded_rows[place], sorted.columns[place], sorted.origins[place]});
    if (band.empty()) continue;
    for (int low = 0; low < bits; low += digit_bits)
      sort_by(band, spare, std::size_t{1} << digit_bits,
              [&](const Entry& entry) { return entry.column >> low & ((1 << digit_bits) - 1); });
    sort_by(band, spare, std::size_t{1} << shift,
            [&](const Entry& entry) { return entry.row & ((1 << shift) - 1); });
    std::int32_t place = band_starts[index];
    for (const Entry& entry : band) {
      ++sorted.row_starts[entry.row + 1];
      sorted.columns[place] = entry.column;
      sorted.origins[place++] = entry.origin;
    }
  }
  std::partial_sum(sorted.row_starts.begin(), sorted.row_starts.end(), sorted.row_starts.begin());
  return sorted;
}

std::vector<std::int32_t> find_mirrors(const SortedEntries& sorted) {
  const auto& [starts, columns, origins] = sorted;
  // The rows ascend, so the mirrors in each row are met in their order.
  std::vector<std::int32_t> next = starts, mirrors(columns.size());
  for (std::int32_t row = 0; row + 1 < std::ssize(starts); ++row)
    for (std::int32_t place = starts[row]; place < starts[row + 1]; ++place) {
      const std::int32_t column = columns[place], mirror = next[column]++;
      const bool repeats = place > starts[row] && columns[place - 1] == column;
      if (repeats || mirror == starts[column + 1] || columns[mirror] != row) return {};
      mirrors[place] = mirror;
    }
  return mirrors;
}

}  // namespace evencut
