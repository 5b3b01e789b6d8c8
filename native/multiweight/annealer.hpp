// Metropolis sweeps over the boundary. Each limit of each part is a quadratic penalty with the
// multiplier of an augmented Lagrangian, its price.
#pragma once

#include "multiweight/split.hpp"

namespace evencut::multiweight {

// The prices are for a unit of weight, and carry over from one layer to the next. The budget is
// in vertices and arcs. With `connected` no move splits a part.
void anneal(Split& split, std::vector<double>& prices, double budget, bool is_last, bool connected,
            Context& context);

// Moves that neither raise the cut nor break a limit.
void descend(Split& split, bool connected, Context& context);

}  // namespace evencut::multiweight
