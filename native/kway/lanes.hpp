// Four floats that are worked on at once, one for each of four parts.
#pragma once

#include <cstdint>

namespace evencut {

inline constexpr std::int32_t kLanes = 4;

#if defined(__GNUC__)

// Left to itself, GCC makes branches of the minima.
using Lanes = float __attribute__((vector_size(4 * kLanes)));

inline Lanes min(Lanes a, Lanes b) { return a < b ? a : b; }
inline Lanes max(Lanes a, Lanes b) { return a > b ? a : b; }

#else

struct Lanes {
  float lane[kLanes];

  float& operator[](std::int32_t i) { return lane[i]; }
  float operator[](std::int32_t i) const { return lane[i]; }
};

template <class Operation>
Lanes zip(Lanes a, Lanes b, Operation operation) {
  for (std::int32_t i = 0; i < kLanes; ++i) a[i] = operation(a[i], b[i]);
  return a;
}

inline Lanes operator+(Lanes a, Lanes b) {
  return zip(a, b, [](float x, float y) { return x + y; });
}
inline Lanes operator-(Lanes a, Lanes b) {
  return zip(a, b, [](float x, float y) { return x - y; });
}
inline Lanes operator*(Lanes a, Lanes b) {
  return zip(a, b, [](float x, float y) { return x * y; });
}
inline Lanes min(Lanes a, Lanes b) {
  return zip(a, b, [](float x, float y) { return x < y ? x : y; });
}
inline Lanes max(Lanes a, Lanes b) {
  return zip(a, b, [](float x, float y) { return x > y ? x : y; });
}
inline Lanes& operator+=(Lanes& a, Lanes b) { return a = a + b; }
inline Lanes& operator-=(Lanes& a, Lanes b) { return a = a - b; }

#endif

inline Lanes all(float value) { return Lanes{value, value, value, value}; }
inline Lanes clamp(Lanes a, Lanes limit) { return min(max(a, all(0) - limit), limit); }
inline float sum(Lanes a) { return (a[0] + a[2]) + (a[1] + a[3]); }

}  // namespace evencut
