#include "bindings/arrays.hpp"

namespace evencut::bindings {

void bind_tree_packing(nb::module_&) {}

}  // namespace evencut::bindings
