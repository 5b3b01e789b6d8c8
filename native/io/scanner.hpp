// Splits text into lines of whitespace-separated tokens, and converts the plain integers.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

namespace evencut {

struct ScannedText {
  std::vector<std::int64_t> values;        // one per token; 0 where it is not a plain integer
  std::vector<std::int64_t> row_starts;    // into `values`, with one more entry than there are rows
  std::vector<std::int64_t> line_numbers;  // of each row, from 1
  std::vector<std::int64_t> others;        // of each other token: index, first byte, end byte
};

// Lines end in '\n'. A comment starts with a token that begins with '%' or '#'. A line that holds
// only a comment is no row; a blank line is an empty row.
ScannedText scan_integers(std::string_view text);

// NaN where the caller must look for itself: for what is no finite number, and for whole numbers
// that a double rounds.
double parse_decimal(std::string_view token);

// Likewise for each token in `others`, a part of ScannedText::others.
std::vector<double> scan_decimals(std::string_view text, std::span<const std::int64_t> others);

}  // namespace evencut
