#include "bindings/arrays.hpp"

namespace evencut::bindings {

void bind_markup(nb::module_&) {}

}  // namespace evencut::bindings
