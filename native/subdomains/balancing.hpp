// Overloaded parts shed vertices towards the nearest room, through full parts if need be.
#pragma once

#include "core/split_mix.hpp"
#include "subdomains/parameters.hpp"
#include "subdomains/subdomains.hpp"

namespace evencut::subdomains {

// Returns whether every part then keeps its capacities. Two parts come to touch only if both have
// fewer than `max_degree` neighbours.
bool rebalance(Subdomains& state, int max_degree, const Parameters& parameters, SplitMix& rng);

}  // namespace evencut::subdomains
