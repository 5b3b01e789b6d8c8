// Ends contacts between parts, by giving the vertices on one side of each to third parts.
#pragma once

#include "core/split_mix.hpp"
#include "subdomains/parameters.hpp"
#include "subdomains/subdomains.hpp"

namespace evencut::subdomains {

// Returns whether no part is left with more than `max_degree` neighbours. It gives up at
// `max_value`, and when the budget is spent. Parts may end above their capacities.
bool separate(Subdomains& state, int max_degree, double max_value, const Parameters& parameters,
              SplitMix& rng);

}  // namespace evencut::subdomains
