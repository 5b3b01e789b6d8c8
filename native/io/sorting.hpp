// Sorts the entries of a sparse matrix into compressed rows.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace evencut {

struct SortedEntries {
  std::vector<std::int32_t> row_starts;
  std::vector<std::int32_t> columns;  // ascending within a row
  std::vector<std::int32_t> origins;  // where each entry was; ascending among equal entries
};

// Throws std::invalid_argument unless every row and column is in [0, size).
SortedEntries sort_entries(std::int32_t size, std::span<const std::int32_t> rows,
                           std::span<const std::int32_t> columns);

// For each sorted entry (r, c), the place of (c, r). Empty if one has none, or occurs twice.
std::vector<std::int32_t> find_mirrors(const SortedEntries& sorted);

}  // namespace evencut
