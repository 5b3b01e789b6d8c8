// Lowers the most neighbours that a part has, at a limited cost in cut or volume.
#pragma once

#include <cstdint>
#include <vector>

#include "subdomains/parameters.hpp"
#include "subdomains/subdomains.hpp"

namespace evencut::subdomains {

// Returns the given parts, or others that keep the capacities, leave no further part empty, and are
// connected if that is asked and the given ones are.
std::vector<Part> lower_max_degree(const Request& request, std::vector<Part> parts,
                                   const Parameters& parameters, std::uint64_t seed,
                                   const Control& control);

}  // namespace evencut::subdomains
