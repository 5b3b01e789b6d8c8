// The first partition of the coarsest layer.
#pragma once

#include "multiweight/split.hpp"

namespace evencut::multiweight {

// Keeps the pins, and the limits roughly. Each bisection is the best of so many attempts.
std::vector<Part> bisect_recursively(const Layer& layer, const Limits& limits, int attempts,
                                     Context& context);

}  // namespace evencut::multiweight
