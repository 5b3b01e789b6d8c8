// Splits the lines of a Pajek file into fields.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

namespace evencut {

struct PajekFields {
  std::vector<std::int64_t> spans;       // the first byte and the end byte of each field
  std::vector<std::int64_t> row_starts;  // the first field of each row, and then the field count
};

// Blank lines and comments are no rows, and a relation's number before a colon is no field. A
// quoted field ends at a quote that no other character follows, so it may hold quotes itself.
PajekFields split_pajek(std::string_view text);

}  // namespace evencut
