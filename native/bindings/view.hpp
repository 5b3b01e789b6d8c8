// A GraphView that keeps its arrays alive.
#pragma once

#include <any>

#include "bindings/arrays.hpp"
#include "core/graph_view.hpp"

namespace evencut::bindings {

struct HeldView {
  GraphView graph;
  std::any owner;
};

}  // namespace evencut::bindings
