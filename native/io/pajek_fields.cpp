#include "io/pajek_fields.hpp"

#include <algorithm>

#include "io/characters.hpp"

namespace evencut {
namespace {

void split_line(std::string_view line, std::size_t offset, PajekFields& fields) {
  const auto skip = [line](std::size_t at, auto accepts) {
    while (at < line.size() && accepts(line[at])) ++at;
    return at;
  };
  std::size_t at = skip(0, is_space);
  if (at == line.size() || line[at] == '%' || line[at] == '#') return;
  const std::size_t colon = skip(at, [](char c) { return c >= '0' && c <= '9'; });
  if (colon > at && colon < line.size() && line[colon] == ':') at = colon + 1;
  bool may_close = true;  // remembered, so that a line of open quotes takes linear time
  while ((at = skip(at, is_space)) < line.size()) {
    std::size_t begin = at, end = line.npos;
    if (line[at] == '"' && may_close) {
      end = line.find('"', at + 1);
      while (end < line.size() - 1 && !is_space(line[end + 1])) end = line.find('"', end + 1);
      may_close = end != line.npos;
    }
    if (end != line.npos)
      ++begin, at = end + 1;
    else
      at = end = skip(at, [](char c) { return !is_space(c); });
    fields.spans.push_back(static_cast<std::int64_t>(offset + begin));
    fields.spans.push_back(static_cast<std::int64_t>(offset + end));
  }
  const std::int64_t count = std::ssize(fields.spans) / 2;
  if (count > fields.row_starts.back()) fields.row_starts.push_back(count);
}

}  // namespace

PajekFields split_pajek(std::string_view text) {
  PajekFields fields{{}, {0}};
  for (std::size_t begin = 0, end; begin < text.size(); begin = end + 1) {
    end = std::min(text.find('\n', begin), text.size());
    split_line(text.substr(begin, end - begin), begin, fields);
  }
  return fields;
}

}  // namespace evencut
