// Restores the balance and lowers the value, by moves that make no two parts touch anew.
#pragma once

#include "core/split_mix.hpp"
#include "subdomains/parameters.hpp"
#include "subdomains/subdomains.hpp"

namespace evencut::subdomains {

// Returns whether every part then keeps its capacities.
bool settle(Subdomains& state, const Parameters& parameters, SplitMix& rng);

}  // namespace evencut::subdomains
