// Takes tuning over from Python, where it is a named tuple.
#pragma once

#include <nanobind/stl/tuple.h>

#include "bindings/arrays.hpp"

namespace evencut::bindings {

// Fills the fields from the items of a tuple, in order.
template <class... Fields>
void unpack(nb::handle items, Fields&... fields) {
  std::tie(fields...) = nb::cast<std::tuple<Fields...>>(items);
}

}  // namespace evencut::bindings
