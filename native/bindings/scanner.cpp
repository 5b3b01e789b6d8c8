#include "io/scanner.hpp"

#include "bindings/arrays.hpp"
#include "io/sorting.hpp"

namespace evencut::bindings {

void bind_scanner(nb::module_& module) {
  module.def("scan_integers", [](const nb::bytes& bytes) {
    const std::string_view text(bytes.c_str(), bytes.size());
    ScannedText scanned = without_gil([&] { return scan_integers(text); });
    return nb::make_tuple(
        to_numpy(std::move(scanned.values)), to_numpy(std::move(scanned.row_starts)),
        to_numpy(std::move(scanned.line_numbers)), to_numpy(std::move(scanned.others)));
  });
  module.def("scan_decimals", [](const nb::bytes& bytes, const Input<std::int64_t>& others) {
    const std::string_view text(bytes.c_str(), bytes.size());
    return to_numpy(without_gil([&] { return scan_decimals(text, view(others)); }));
  });
  module.def("sort_entries", [](std::int32_t size, const Input<std::int32_t>& rows,
                                const Input<std::int32_t>& columns) {
    SortedEntries sorted =
        without_gil([&] { return sort_entries(size, view(rows), view(columns)); });
    return nb::make_tuple(to_numpy(std::move(sorted.row_starts)),
                          to_numpy(std::move(sorted.columns)), to_numpy(std::move(sorted.origins)));
  });
  module.def("sort_mirrored_entries", [](std::int32_t size, const Input<std::int32_t>& rows,
                                         const Input<std::int32_t>& columns) {
    SortedEntries sorted =
        without_gil([&] { return sort_entries(size, view(rows), view(columns)); });
    std::vector<std::int32_t> mirrors = without_gil([&] { return find_mirrors(sorted); });
    return nb::make_tuple(to_numpy(std::move(sorted.row_starts)),
                          to_numpy(std::move(sorted.columns)), to_numpy(std::move(sorted.origins)),
                          to_numpy(std::move(mirrors)));
  });
}

}  // namespace evencut::bindings
