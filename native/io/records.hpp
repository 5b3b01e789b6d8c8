// Splits a table into records and fields. Only the start of each record is kept, and a column is
// split out when it is asked for, so that a wide table takes no more memory than a narrow one.
#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "io/numbering.hpp"

namespace evencut {

struct Dialect {
  char delimiter;  // ' ' for runs of whitespace
  // If positive, a record with more fields is lined up with runs of delimiters, which count once.
  std::int32_t max_width;
  bool has_hashtags;  // whether a line such as "#cat,#dog" is a record
};

// The text is UTF-8, and its lines end in '\n'. Fields lose their quotes and the space around them.
class RecordReader {
 public:
  RecordReader(std::string_view text, Dialect dialect) : text_(text), dialect_(dialect) {}

  // Reads the record that starts at `at`, and returns its end, or npos if a quote is not closed.
  // Empty fields at its end are left out.
  std::size_t read(std::size_t at);
  std::span<const std::string_view> fields() const { return fields_; }
  std::string_view field(std::size_t column) const {
    return column < fields_.size() ? fields_[column] : std::string_view();
  }
  int inner_lines() const { return inner_lines_; }  // line ends within the record's quotes
  // Fields stay valid until this is called.
  void release() {
    if (!unquoted_.empty()) unquoted_.clear();
  }

 private:
  std::size_t read_delimited(std::size_t at);
  std::size_t read_quoted(std::size_t at);
  std::size_t read_spaced(std::size_t at);
  std::size_t field_end(std::size_t at) const;

  std::string_view text_;
  Dialect dialect_;
  std::vector<std::string_view> fields_;
  std::deque<std::string> unquoted_;  // the fields that are no piece of the text
  int inner_lines_ = 0;
};

struct Records {
  std::vector<std::int64_t> offsets;
  std::vector<std::int64_t> lines;  // from 1
  std::vector<std::int32_t> widths;
  std::vector<std::int64_t> doubtful_comments;  // the lines of those that look like records
  std::int64_t unclosed_quote = 0;              // the line at which the scan had to stop, if any
};

// Blank records are left out, and so are comments, which start with '#' or '%'.
Records find_records(std::string_view text, Dialect dialect);

// Some columns of some records. Their cells are returned row by row, and a missing one is empty.
struct Selection {
  std::string_view text;
  Dialect dialect;
  std::span<const std::int64_t> offsets;
  std::span<const std::int32_t> columns;
};

std::vector<std::int32_t> number_cells(const Selection& cells, Numbering& numbering);
// Nothing unless each is a whole number in its one plain spelling: as a label, 007 is not 7.
std::optional<std::vector<std::int64_t>> integer_cells(const Selection& cells);
// Nothing unless each is a number that `parse_decimal` takes.
std::optional<std::vector<double>> decimal_cells(const Selection& cells);

}  // namespace evencut
