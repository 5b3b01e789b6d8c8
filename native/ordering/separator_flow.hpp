// The lightest separator within a band around a given one, by a maximum flow.
#pragma once

#include "core/control.hpp"
#include "ordering/level.hpp"

namespace evencut::ordering {

// Whether the score fell.
bool refine_by_flow(const Level& level, Separator& separator, const SeparatorParameters& parameters,
                    const Control& control);

}  // namespace evencut::ordering
