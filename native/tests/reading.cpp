#include <cmath>
#include <cstdlib>
#include <set>
#include <tuple>

#include "check.hpp"
#include "io/scanner.hpp"
#include "io/sorting.hpp"

namespace evencut::tests {
namespace {

const Test decimals("a decimal has the value that strtod gives it", 3000, [](Random& random) {
  const std::string_view alphabet = "0123456789  ..-e";
  std::string text(random.below(40), ' ');
  for (char& c : text) c = alphabet[random.below(alphabet.size())];
  const std::vector<std::int64_t> others = scan_integers(text).others;
  const std::vector<double> values = scan_decimals(text, others);
  check(3 * values.size() == others.size());
  for (std::size_t token = 0; token < values.size(); ++token) {
    if (std::isnan(values[token])) continue;
    char* end = nullptr;
    check(values[token] == std::strtod(text.c_str() + others[3 * token + 1], &end));
    check(end == text.c_str() + others[3 * token + 2]);
  }
});

const Test sorting("entries come out as a stable sort leaves them", 300, [](Random& random) {
  const std::int32_t size = 1 + random.below(1 << random.below(15));
  std::vector<std::int32_t> rows, columns;
  std::vector<std::tuple<std::int32_t, std::int32_t, std::int32_t>> expected;
  for (std::int32_t entry = 0, count = random.below(200); entry < count; ++entry) {
    rows.push_back(random.below(random.below(2) ? size : std::min(size, 3)));
    columns.push_back(random.below(size));
    expected.emplace_back(rows.back(), columns.back(), entry);
  }
  std::ranges::sort(expected);
  const SortedEntries sorted = sort_entries(size, rows, columns);
  check(sorted.row_starts.back() == std::ssize(expected));
  for (std::int32_t row = 0; row < size; ++row)
    for (std::int32_t at = sorted.row_starts[row]; at < sorted.row_starts[row + 1]; ++at)
      check(expected[at] == std::tuple(row, sorted.columns[at], sorted.origins[at]));
});

const Test mirrors_are_found("mirrors are found exactly if each entry has one", 300,
                             [](Random& random) {
                               std::set<std::pair<int, int>> entries;
                               for (int edge = 0; edge < 6; ++edge) {
                                 const int row = random.below(5), column = random.below(5);
                                 entries.emplace(row, column);
                                 if (random.below(8)) entries.emplace(column, row);
                               }
                               std::vector<std::int32_t> rows, columns;
                               bool symmetric = true;
                               for (const auto& [row, column] : entries) {
                                 rows.push_back(row);
                                 columns.push_back(column);
                                 symmetric &= entries.contains({column, row});
                               }
                               const std::vector<std::int32_t> mirrors =
                                   find_mirrors(sort_entries(5, rows, columns));
                               check(mirrors.size() == (symmetric ? rows.size() : 0));
                               for (std::size_t at = 0; at < mirrors.size(); ++at)
                                 check(rows[mirrors[at]] == columns[at] &&
                                       columns[mirrors[at]] == rows[at]);
                             });

}  // namespace
}  // namespace evencut::tests
