#include "io/scanner.hpp"

#include <nanobind/stl/tuple.h>

#include "bindings/arrays.hpp"
#include "io/records.hpp"
#include "io/sorting.hpp"

namespace evencut::bindings {
namespace {

using DialectTuple = std::tuple<char, std::int32_t, bool>;

std::string_view text_of(const nb::bytes& bytes) { return {bytes.c_str(), bytes.size()}; }

Dialect dialect_of(const DialectTuple& given) {
  return {std::get<0>(given), std::get<1>(given), std::get<2>(given)};
}

nb::tuple names_and_numbers(const Numbering& numbering, std::vector<std::int32_t> numbers) {
  nb::list names;
  for (std::int32_t number = 0; number < numbering.size(); ++number) {
    const std::string_view name = numbering.name(number);
    names.append(nb::str(name.data(), name.size()));
  }
  return nb::make_tuple(names, to_numpy(std::move(numbers)));
}

template <auto parse>
nb::object parsed_cells(const nb::bytes& bytes, const DialectTuple& dialect,
                        const Input<std::int64_t>& offsets, const Input<std::int32_t>& columns) {
  const Selection cells{text_of(bytes), dialect_of(dialect), view(offsets), view(columns)};
  auto values = without_gil([&] { return parse(cells); });
  return values ? nb::cast(to_numpy(std::move(*values))) : nb::none();
}

void bind_records(nb::module_& module) {
  module.def("find_records", [](const nb::bytes& bytes, const DialectTuple& dialect) {
    const std::string_view text = text_of(bytes);
    Records records = without_gil([&] { return find_records(text, dialect_of(dialect)); });
    return nb::make_tuple(to_numpy(std::move(records.offsets)), to_numpy(std::move(records.lines)),
                          to_numpy(std::move(records.widths)),
                          to_numpy(std::move(records.doubtful_comments)), records.unclosed_quote);
  });
  module.def("split_records", [](const nb::bytes& bytes, const DialectTuple& dialect,
                                 const Input<std::int64_t>& offsets) {
    RecordReader reader(text_of(bytes), dialect_of(dialect));
    nb::list records;
    for (std::int64_t offset : view(offsets)) {
      reader.read(offset);
      nb::list fields;
      for (std::string_view field : reader.fields())
        fields.append(nb::str(field.data(), field.size()));
      records.append(fields);
      reader.release();
    }
    return records;
  });
  module.def(
      "number_cells", [](const nb::bytes& bytes, const DialectTuple& dialect,
                         const Input<std::int64_t>& offsets, const Input<std::int32_t>& columns) {
        const Selection cells{text_of(bytes), dialect_of(dialect), view(offsets), view(columns)};
        Numbering numbering;
        return names_and_numbers(numbering,
                                 without_gil([&] { return number_cells(cells, numbering); }));
      });
  module.def("integer_cells", parsed_cells<integer_cells>);
  module.def("decimal_cells", parsed_cells<decimal_cells>);
  module.def("number_spans", [](const nb::bytes& bytes, const Input<std::int64_t>& spans) {
    const std::string_view text = text_of(bytes);
    Numbering numbering;
    return names_and_numbers(
        numbering, without_gil([&] { return number_spans(text, view(spans), numbering); }));
  });
}

}  // namespace

void bind_scanner(nb::module_& module) {
  bind_records(module);
  module.def("scan_integers", [](const nb::bytes& bytes) {
    const std::string_view text = text_of(bytes);
    ScannedText scanned = without_gil([&] { return scan_integers(text); });
    return nb::make_tuple(
        to_numpy(std::move(scanned.values)), to_numpy(std::move(scanned.row_starts)),
        to_numpy(std::move(scanned.line_numbers)), to_numpy(std::move(scanned.others)));
  });
  module.def("scan_decimals", [](const nb::bytes& bytes, const Input<std::int64_t>& others) {
    const std::string_view text = text_of(bytes);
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
