// Restores the balance and lowers the value, without raising the most neighbours of a part.
#pragma once

#include "core/split_mix.hpp"
#include "subdomains/parameters.hpp"
#include "subdomains/subdomains.hpp"

namespace evencut::subdomains {

// Returns whether every part then keeps its capacities.
bool settle(Subdomains& state, const Parameters& parameters, SplitMix& rng);

}  // namespace evencut::subdomains
