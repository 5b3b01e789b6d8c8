// Brings every weight of every part within its limits, at little cost to the cut.
//
// It lowers the sum of the violations, each times its urgency. Where no move does that, those that
// remain grow more urgent, until they can be passed on to another part or weight. That is Morris's
// breakout method.
#pragma once

#include "multiweight/split.hpp"

namespace evencut::multiweight {

// Returns whether it succeeded within about so much work. If not, it leaves the nearest miss.
bool balance(Split& split, bool connected, double budget, Context& context);

}  // namespace evencut::multiweight
