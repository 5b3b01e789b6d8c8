// Gives each empty part a vertex.
#pragma once

#include <vector>

#include "subdomains/subdomains.hpp"

namespace evencut::subdomains {

// The most loosely held vertices go first, and connected parts stay so. A part goes above its
// capacity only if no spare vertex fits it.
std::vector<Part> fill_empty_parts(const Request& request, std::vector<Part> parts);

}  // namespace evencut::subdomains
