#include "bindings/arrays.hpp"

namespace evencut::bindings {

void bind_spectral(nb::module_&) {}

}  // namespace evencut::bindings
