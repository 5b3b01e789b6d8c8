// Ends contacts between parts, by giving the vertices on one side of each to third parts.
#pragma once

#include "core/split_mix.hpp"
#include "subdomains/parameters.hpp"
#include "subdomains/subdomains.hpp"

namespace evencut::subdomains {

struct Goal {
  int max_degree;
  double max_value;    // at which it is given up
  Work max_work;       // likewise; and sooner, if the pace so far would not get there
  bool keeps_balance;  // after each contact, which is slower; else parts may end overloaded
};

// Returns whether the goal was reached.
bool separate(Subdomains& state, Goal goal, const Parameters& parameters, SplitMix& rng);

}  // namespace evencut::subdomains
