// Adds up the edge weight from one vertex to each cluster or part that it touches.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <vector>

#include "core/graph.hpp"

namespace evencut::multilevel {

// A hash table that is as small as the neighbourhood allows, so that it stays in the cache.
class Tally {
 public:
  // Starts with the keys that the visitor passes to add(key, weight), at most `max_keys` of them.
  template <class Visitor>
  void fill(std::size_t max_keys, Visitor visitor) {
    const std::size_t size = std::max(kMinSlots, std::bit_ceil(4 * max_keys));
    if (slots_.size() < size) slots_.resize(size), used_.resize(size / 4 + 1);
    Slot* const slots = slots_.data();
    std::size_t* const used = used_.data();
    const int shift = 64 - std::countr_zero(size);
    std::size_t count = 0;
    visitor([&](std::int32_t key, Weight weight) {
      const std::uint64_t mark = static_cast<std::uint32_t>(key) + std::uint64_t{1};
      std::size_t at = mark * 0x9e3779b97f4a7c15 >> shift;
      // One test for "neither free nor this key", as either alone could not be predicted.
      while (slots[at].mark * (slots[at].mark ^ mark) != 0) at = (at + 1) & (size - 1);
      used[count] = at;
      count += slots[at].mark == 0;
      slots[at] = {mark, slots[at].sum + weight};
    });
    count_ = count;
  }

  std::size_t size() const { return count_; }

  // Calls visit(key, sum) in the order of first appearance, and leaves the table empty.
  template <class Visit>
  void drain(Visit visit) {
    for (std::size_t i = 0, count = count_; i < count; ++i) {
      Slot& slot = slots_[used_[i]];
      visit(static_cast<std::int32_t>(slot.mark - 1), slot.sum);
      slot = {};
    }
  }

 private:
  static constexpr std::size_t kMinSlots = 256;
  struct Slot {
    std::uint64_t mark = 0;  // the key plus 1, or 0 if free
    Weight sum = 0;
  };

  std::vector<Slot> slots_;
  std::vector<std::size_t> used_;
  std::size_t count_ = 0;
};

}  // namespace evencut::multilevel
