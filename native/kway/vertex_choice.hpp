// Chooses the vertex on which the search for many parts branches.
#pragma once

#include <span>

#include "core/control.hpp"
#include "kway/domains.hpp"
#include "kway/parameters.hpp"
#include "kway/reduced_costs.hpp"
#include "kway/relaxation.hpp"

namespace evencut {

// An unplaced vertex of the searched graph, of which there must be one. It is in doubt, and can
// send much flow through the residuals into a heavy region, so that each of its branches raises
// the bound. The `suspects` count as in doubt, however sure the relaxation is of them.
Vertex choose_vertex(const Relaxation& relaxation, const ReducedCosts& costs,
                     const Domains& domains, std::span<const Vertex> suspects, Weight threshold,
                     const KwayParameters& parameters, Work& work);

}  // namespace evencut
