// Moves along paths and cycles of parts, in which each part gives a vertex and takes one.
//
// Neither function makes (excess, cut) worse, moves a pinned vertex or, if parts are to be
// connected, adds a piece to a part that is not empty.
#pragma once

#include "core/control.hpp"
#include "multilevel/partition.hpp"

namespace evencut {

// Lowers the excess along the cheapest paths, and then by moves between parts that do not touch.
void balance_along_paths(Partition& partition, const Control& control);

// Lowers the cut along negative cycles, and along paths that end in a part with room.
void improve_along_cycles(Partition& partition, const Control& control);

}  // namespace evencut
