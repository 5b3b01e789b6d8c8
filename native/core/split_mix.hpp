// SplitMix64: a generator that costs nothing to seed, so that each task can have its own.
#pragma once

#include <cstdint>

namespace evencut {

class SplitMix {
 public:
  explicit SplitMix(std::uint64_t seed = 0) : state_(seed) {}
  // One of many independent streams from the same seed.
  SplitMix(std::uint64_t seed, std::uint64_t stream) : state_(SplitMix(seed + stream).next()) {}

  std::uint64_t next() {
    std::uint64_t bits = state_ += 0x9e3779b97f4a7c15;
    bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9;
    bits = (bits ^ bits >> 27) * 0x94d049bb133111eb;
    return bits ^ bits >> 31;
  }
  std::int32_t below(std::uint64_t limit) { return scaled(next(), limit); }
  // Uses only the upper half of the bits.
  static std::int32_t scaled(std::uint64_t bits, std::uint64_t limit) {
    return static_cast<std::int32_t>((bits >> 32) * limit >> 32);
  }

 private:
  std::uint64_t state_;
};

}  // namespace evencut
