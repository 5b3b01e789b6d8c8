// Seeded choices that, unlike the standard distributions, are the same on every platform.
#pragma once

#include <cstdint>
#include <random>
#include <utility>
#include <vector>

namespace evencut {

class Random {
 public:
  explicit Random(std::uint64_t seed) : engine_(seed) {}

  std::int32_t below(std::size_t limit) { return static_cast<std::int32_t>(engine_() % limit); }

  template <class T>
  void shuffle(std::vector<T>& items) {
    for (std::size_t i = items.size(); i > 1; --i) std::swap(items[i - 1], items[below(i)]);
  }

 private:
  std::mt19937_64 engine_;
};

}  // namespace evencut
