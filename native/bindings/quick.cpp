#include "bindings/arrays.hpp"

namespace evencut::bindings {

void bind_quick(nb::module_&) {}

}  // namespace evencut::bindings
