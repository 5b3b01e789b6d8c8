#include "io/scanner.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <limits>
#include <stdexcept>

#include "io/characters.hpp"

namespace evencut {
namespace {

constexpr std::size_t kManyTokens = 10000;

// Reads the token at `at`, and returns its end.
std::size_t scan_token(std::string_view text, std::size_t at, ScannedText& scanned) {
  std::uint64_t value = 0;
  std::size_t end = at;
  bool digits_only = true;
  for (; end < text.size() && !is_space(text[end]); ++end) {
    const auto digit = static_cast<unsigned char>(text[end] - '0');
    digits_only &= digit < 10;
    value = value * 10 + digit;
  }
  // As a label, 007 is not 7.
  const bool plain = digits_only && end - at <= kMaxDigits && (text[at] != '0' || end - at == 1);
  if (!plain) {
    // A file with many such tokens has about one on each line.
    if (scanned.others.size() == 3 * kManyTokens)
      scanned.others.reserve(3 * scanned.line_numbers.capacity());
    for (std::size_t field : {scanned.values.size(), at, end})
      scanned.others.push_back(static_cast<std::int64_t>(field));
  }
  scanned.values.push_back(plain ? static_cast<std::int64_t>(value) : 0);
  return end;
}

}  // namespace

double parse_decimal([[maybe_unused]] std::string_view token) {
#ifdef __cpp_lib_to_chars  // some standard libraries lack it for doubles
  double value = 0;
  const auto [end, error] = std::from_chars(token.data(), token.data() + token.size(), value);
  if (error == std::errc() && end == token.data() + token.size() && std::abs(value) < 0x1p53)
    return value;
#endif
  return std::numeric_limits<double>::quiet_NaN();
}

ScannedText scan_integers(std::string_view text) {
  ScannedText scanned;
  // Growing would copy the arrays several times, which takes longer than counting.
  std::size_t lines = 2, gaps = 1;
  for (char c : text) {
    lines += c == '\n';
    gaps += static_cast<unsigned char>(c) <= ' ';
  }
  scanned.values.reserve(std::min(gaps, text.size() / 2 + 1));
  scanned.row_starts.reserve(lines);
  scanned.line_numbers.reserve(lines);
  scanned.row_starts.push_back(0);
  std::int64_t line = 1;
  for (std::size_t at = 0; at < text.size(); ++at, ++line) {
    bool has_comment = false;
    while (at < text.size() && text[at] != '\n') {
      if (is_space(text[at])) {
        ++at;
      } else if (text[at] == '%' || text[at] == '#') {
        has_comment = true;
        at = std::min(text.find('\n', at), text.size());
      } else {
        at = scan_token(text, at, scanned);
      }
    }
    if (has_comment && std::ssize(scanned.values) == scanned.row_starts.back()) continue;
    scanned.row_starts.push_back(std::ssize(scanned.values));
    scanned.line_numbers.push_back(line);
  }
  return scanned;
}

std::vector<double> scan_decimals(std::string_view text, std::span<const std::int64_t> others) {
  std::vector<double> values(others.size() / 3);
  for (std::size_t token = 0; token < values.size(); ++token) {
    const std::int64_t begin = others[3 * token + 1], end = others[3 * token + 2];
    if (begin < 0 || begin > end || end > std::ssize(text))
      throw std::invalid_argument("a token is outside the text");
    values[token] = parse_decimal(text.substr(begin, end - begin));
  }
  return values;
}

}  // namespace evencut
