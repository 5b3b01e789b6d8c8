// Numbers distinct pieces of text in order of first appearance.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace evencut {

// A hash table with linear probing. It copies each new name, so a caller's text need not last.
class Numbering {
 public:
  std::int32_t number(std::string_view name);
  // Appends the number of each name. Faster than one by one, since their cache misses overlap.
  void number_all(std::span<const std::string_view> names, std::vector<std::int32_t>& numbers);

  std::int32_t size() const { return static_cast<std::int32_t>(starts_.size() - 1); }
  std::string_view name(std::int32_t number) const {
    return {letters_.data() + starts_[number], starts_[number + 1] - starts_[number]};
  }

 private:
  struct Slot {
    std::uint32_t hash = 0;
    std::int32_t number = -1;
  };

  std::int32_t find_or_add(std::string_view name, std::uint32_t hash);
  void grow();

  std::vector<Slot> slots_ = std::vector<Slot>(16);
  std::string letters_;
  std::vector<std::size_t> starts_{0};
};

// The number of each piece of the text. `spans` holds the first byte and the end byte of each.
std::vector<std::int32_t> number_spans(std::string_view text, std::span<const std::int64_t> spans,
                                       Numbering& numbering);

}  // namespace evencut
