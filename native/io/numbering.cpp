#include "io/numbering.hpp"

#include <algorithm>
#include <array>
#include <functional>
#include <limits>
#include <stdexcept>
#include <utility>

namespace evencut {
namespace {

constexpr std::size_t kBatch = 64;

std::uint32_t hash_of(std::string_view name) {
  // Some standard libraries mix their low bits poorly.
  const std::uint64_t hash = std::hash<std::string_view>{}(name);
  return static_cast<std::uint32_t>((hash * 0x9e3779b97f4a7c15) >> 32);
}

void prefetch([[maybe_unused]] const void* address) {
#ifdef __GNUC__
  __builtin_prefetch(address);
#endif
}

}  // namespace

std::int32_t Numbering::number(std::string_view name) { return find_or_add(name, hash_of(name)); }

void Numbering::number_all(std::span<const std::string_view> names,
                           std::vector<std::int32_t>& numbers) {
  std::array<std::uint32_t, kBatch> hashes;
  std::array<std::int32_t, kBatch> likely;
  for (std::size_t first = 0; first < names.size(); first += kBatch) {
    const std::size_t count = std::min(kBatch, names.size() - first), mask = slots_.size() - 1;
    for (std::size_t i = 0; i < count; ++i) {
      hashes[i] = hash_of(names[first + i]);
      prefetch(&slots_[hashes[i] & mask]);
    }
    for (std::size_t i = 0; i < count; ++i) {
      likely[i] = std::max(0, slots_[hashes[i] & mask].number);
      prefetch(&starts_[likely[i]]);
    }
    for (std::size_t i = 0; i < count; ++i) prefetch(letters_.data() + starts_[likely[i]]);
    for (std::size_t i = 0; i < count; ++i)
      numbers.push_back(find_or_add(names[first + i], hashes[i]));
  }
}

std::int32_t Numbering::find_or_add(std::string_view text, std::uint32_t hash) {
  const std::size_t mask = slots_.size() - 1;
  std::size_t at = hash & mask;
  for (; slots_[at].number >= 0; at = (at + 1) & mask)
    if (slots_[at].hash == hash && name(slots_[at].number) == text) return slots_[at].number;
  const std::int32_t added = size();
  if (added == std::numeric_limits<std::int32_t>::max()) throw std::length_error("too many names");
  slots_[at] = {hash, added};
  letters_ += text;
  starts_.push_back(letters_.size());
  if (2 * starts_.size() > slots_.size()) grow();
  return added;
}

void Numbering::grow() {
  const std::vector<Slot> old = std::exchange(slots_, std::vector<Slot>(2 * slots_.size()));
  const std::size_t mask = slots_.size() - 1;
  for (const Slot& slot : old) {
    if (slot.number < 0) continue;
    std::size_t at = slot.hash & mask;
    while (slots_[at].number >= 0) at = (at + 1) & mask;
    slots_[at] = slot;
  }
}

std::vector<std::int32_t> number_spans(std::string_view text, std::span<const std::int64_t> spans,
                                       Numbering& numbering) {
  std::vector<std::int32_t> numbers;
  numbers.reserve(spans.size() / 2);
  std::vector<std::string_view> batch;
  for (std::size_t at = 0; at + 1 < spans.size(); at += 2) {
    if (spans[at] < 0 || spans[at] > spans[at + 1] || spans[at + 1] > std::ssize(text))
      throw std::invalid_argument("a span is outside the text");
    batch.push_back(text.substr(spans[at], spans[at + 1] - spans[at]));
    if (batch.size() < kBatch) continue;
    numbering.number_all(batch, numbers);
    batch.clear();
  }
  numbering.number_all(batch, numbers);
  return numbers;
}

}  // namespace evencut
