// What the scanners share. Unlike <cctype>, it does not depend on the locale.
#pragma once

#include <cstddef>

namespace evencut {

// A number of so many digits always fits 63 bits.
inline constexpr std::size_t kMaxDigits = 18;

constexpr bool is_space(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }

}  // namespace evencut
