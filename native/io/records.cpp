#include "io/records.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "io/scanner.hpp"

#include "io/characters.hpp"

namespace evencut {
namespace {

constexpr std::size_t npos = std::string_view::npos;
constexpr int kMaxLinesInARecord = 100;  // beyond that, a quote was surely left open
constexpr std::size_t kBatchCells = 256;

// The length of the space that starts at `at`, or 0. Spaces are those of Unicode.
std::size_t space_at(std::string_view text, std::size_t at) {
  const auto c = static_cast<unsigned char>(text[at]);
  if (c <= ' ') return c >= 0x1c || (c >= '\t' && c <= '\r');
  if (c < 0xc2 || c > 0xe3) return 0;
  if (text.substr(at, 2) == "\xc2\x85") return 2;
  const std::string_view three = text.substr(at, 3);
  const bool is_space = (three >= "\xe2\x80\x80" && three <= "\xe2\x80\x8a") ||
                        three == "\xe2\x80\xa8" || three == "\xe2\x80\xa9" ||
                        three == "\xe2\x80\xaf" || three == "\xe2\x81\x9f" ||
                        three == "\xe1\x9a\x80" || three == "\xe3\x80\x80";
  return is_space ? 3 : 0;
}

// Printable ASCII, which is nearly all, and never a space.
bool is_plain(char c) { return static_cast<signed char>(c) > ' '; }

std::size_t skip_spaces(std::string_view text, std::size_t at) {
  while (at < text.size() && !is_plain(text[at]) && text[at] != '\n') {
    const std::size_t length = space_at(text, at);
    if (length == 0) break;
    at += length;
  }
  return at;
}

std::string_view trimmed(std::string_view field) {
  if (field.empty() || (is_plain(field.front()) && is_plain(field.back()))) return field;
  while (!field.empty() && space_at(field, 0)) field.remove_prefix(space_at(field, 0));
  while (!field.empty()) {
    std::size_t last = field.size() - 1;
    while (last > 0 && (field[last] & 0xc0) == 0x80) --last;
    if (!space_at(field, last)) break;
    field = field.substr(0, last);
  }
  return field;
}

std::size_t line_end(std::string_view text, std::size_t at) {
  return std::min(text.find('\n', at), text.size());
}

bool starts_comment(char c) { return c == '#' || c == '%'; }

bool could_be_hashtag(std::string_view line, char delimiter) {
  if (delimiter == ' ' || line.size() < 3 || !starts_comment(line[0])) return false;
  const auto c = static_cast<unsigned char>(line[1]);
  const bool is_letter = (c | 0x20) >= 'a' && (c | 0x20) <= 'z';
  return (is_letter || c >= 0x80 || c == '_' || (c >= '0' && c <= '9')) &&
         line.find(delimiter) != npos;
}

void read_again(RecordReader& reader, const Selection& cells, std::int64_t offset) {
  if (offset < 0 || offset > std::ssize(cells.text) || reader.read(offset) == npos)
    throw std::invalid_argument("no record starts there");
}

template <class Number, class Parse>
std::optional<std::vector<Number>> parse_cells(const Selection& cells, Parse parse) {
  RecordReader reader(cells.text, cells.dialect);
  std::vector<Number> values;
  values.reserve(cells.offsets.size() * cells.columns.size());
  for (std::int64_t offset : cells.offsets) {
    read_again(reader, cells, offset);
    for (std::int32_t column : cells.columns) {
      const std::optional<Number> value = parse(reader.field(column));
      if (!value) return std::nullopt;
      values.push_back(*value);
    }
    reader.release();
  }
  return values;
}

}  // namespace

std::size_t RecordReader::read(std::size_t at) {
  fields_.clear();
  inner_lines_ = 0;
  const std::size_t end = dialect_.delimiter == ' ' ? read_spaced(at) : read_delimited(at);
  if (dialect_.max_width > 0 && std::ssize(fields_) > dialect_.max_width)
    std::erase(fields_, std::string_view());
  while (!fields_.empty() && fields_.back().empty()) fields_.pop_back();
  return end;
}

std::size_t RecordReader::field_end(std::size_t at) const {
  while (at < text_.size() && text_[at] != dialect_.delimiter && text_[at] != '\n') ++at;
  return at;
}

std::size_t RecordReader::read_delimited(std::size_t at) {
  for (;; ++at) {
    while (at < text_.size() && text_[at] == ' ') ++at;
    if (at < text_.size() && text_[at] == '"') {
      at = read_quoted(at + 1);
    } else {
      const std::size_t end = field_end(at);
      fields_.push_back(trimmed({text_.data() + at, end - at}));
      at = end;
    }
    if (at >= text_.size() || text_[at] == '\n') return at;
  }
}

std::size_t RecordReader::read_quoted(std::size_t at) {
  std::size_t close = at;
  bool has_pairs = false;
  for (;; ++close) {
    if (close >= text_.size()) return npos;
    if (text_[close] == '\n' && ++inner_lines_ > kMaxLinesInARecord) return npos;
    if (text_[close] != '"') continue;
    if (close + 1 == text_.size() || text_[close + 1] != '"') break;
    has_pairs = true;
    ++close;
  }
  const std::size_t end = field_end(close + 1);
  std::string_view field = text_.substr(at, close - at);
  if (has_pairs || end > close + 1) {
    std::string& copy = unquoted_.emplace_back();
    for (std::size_t i = 0; i < field.size(); i += 1 + (field[i] == '"')) copy += field[i];
    field = copy += text_.substr(close + 1, end - close - 1);
  }
  fields_.push_back(trimmed(field));
  return end;
}

std::size_t RecordReader::read_spaced(std::size_t at) {
  const std::string_view text = text_;
  while ((at = skip_spaces(text, at)) < text.size() && text[at] != '\n') {
    if (starts_comment(text[at])) return line_end(text, at);
    if (text[at] == '{' && at + 1 < text.size() &&
        std::string_view("'\"}").find(text[at + 1]) != npos) {  // the attributes of networkx
      fields_.push_back(text.substr(at, line_end(text, at) - at));
      return at + fields_.back().size();
    }
    if (text[at] == '"') {
      const std::size_t close = text.find_first_of("\"\n", at + 1);
      if (close != npos && text[close] == '"' &&
          (close + 1 == text.size() || space_at(text, close + 1))) {
        fields_.push_back(text.substr(at + 1, close - at - 1));
        at = close + 1;
        continue;
      }
    }
    std::size_t end = at + 1;
    while (end < text.size() && (is_plain(text[end]) || !space_at(text, end))) ++end;
    fields_.emplace_back(text.data() + at, end - at);
    at = end;
  }
  return at;
}

Records find_records(std::string_view text, Dialect dialect) {
  Records records;
  std::size_t filled_lines = 1;
  for (std::size_t at = 1; at < text.size(); ++at)
    filled_lines += (text[at] == '\n') & (text[at - 1] != '\n');
  records.offsets.reserve(filled_lines);
  records.lines.reserve(filled_lines);
  records.widths.reserve(filled_lines);
  RecordReader reader(text, dialect);
  std::int64_t line = 1;
  for (std::size_t at = 0; at < text.size(); ++at, ++line) {
    if (text[at] == '\n') continue;
    if (const std::size_t first = skip_spaces(text, at);
        first < text.size() && starts_comment(text[first])) {
      const std::size_t end = line_end(text, at);
      const bool is_tag = could_be_hashtag(text.substr(at, end - at), dialect.delimiter);
      if (!is_tag || !dialect.has_hashtags) {
        if (is_tag && !records.lines.empty()) records.doubtful_comments.push_back(line);
        at = end;
        continue;
      }
    }
    const std::size_t end = reader.read(at);
    if (end == npos) {
      records.unclosed_quote = line;
      break;
    }
    if (!reader.fields().empty()) {
      records.offsets.push_back(static_cast<std::int64_t>(at));
      records.lines.push_back(line);
      records.widths.push_back(static_cast<std::int32_t>(reader.fields().size()));
    }
    reader.release();
    line += reader.inner_lines();
    at = end;
  }
  return records;
}

std::vector<std::int32_t> number_cells(const Selection& cells, Numbering& numbering) {
  RecordReader reader(cells.text, cells.dialect);
  std::vector<std::int32_t> numbers;
  numbers.reserve(cells.offsets.size() * cells.columns.size());
  std::vector<std::string_view> batch;
  for (std::int64_t offset : cells.offsets) {
    read_again(reader, cells, offset);
    for (std::int32_t column : cells.columns) batch.push_back(reader.field(column));
    if (batch.size() < kBatchCells) continue;
    numbering.number_all(batch, numbers);
    batch.clear();
    reader.release();
  }
  numbering.number_all(batch, numbers);
  return numbers;
}

std::optional<std::vector<std::int64_t>> integer_cells(const Selection& cells) {
  return parse_cells<std::int64_t>(cells, [](std::string_view cell) -> std::optional<std::int64_t> {
    if (cell.empty() || cell.size() > kMaxDigits || (cell[0] == '0' && cell.size() > 1))
      return std::nullopt;
    std::int64_t value = 0;
    for (char c : cell) {
      if (c < '0' || c > '9') return std::nullopt;
      value = 10 * value + (c - '0');
    }
    return value;
  });
}

std::optional<std::vector<double>> decimal_cells(const Selection& cells) {
  return parse_cells<double>(cells, [](std::string_view cell) {
    const double value = parse_decimal(cell);
    return std::isnan(value) ? std::nullopt : std::optional(value);
  });
}

}  // namespace evencut
