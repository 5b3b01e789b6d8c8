#include "io/markup.hpp"

#include "bindings/arrays.hpp"
#include "io/pajek_fields.hpp"

namespace evencut::bindings {
namespace {

nb::str to_str(std::string_view text) { return nb::str(text.data(), text.size()); }

nb::tuple to_python(Markup markup) {
  nb::list tag_names;
  for (std::int32_t tag = 0; tag < markup.tag_names.size(); ++tag)
    tag_names.append(to_str(markup.tag_names.name(tag)));
  nb::dict attributes;
  std::int32_t name = 0;
  for (AttributeUses& uses : markup.attributes)
    attributes[to_str(markup.attribute_names.name(name++))] =
        nb::make_tuple(to_numpy(std::move(uses.owners)), to_numpy(std::move(uses.spans)));
  return nb::make_tuple(to_numpy(std::move(markup.parents)), to_numpy(std::move(markup.tags)),
                        to_numpy(std::move(markup.offsets)), tag_names, attributes,
                        markup.is_regular);
}

template <Markup (*scan)(std::string_view, MarkupLimits)>
nb::tuple scan_markup(const nb::bytes& bytes, std::size_t max_depth, std::int32_t max_names) {
  const std::string_view text(bytes.c_str(), bytes.size());
  try {
    return to_python(without_gil([&] { return scan(text, {max_depth, max_names}); }));
  } catch (const MarkupFault& fault) {
    const nb::tuple arguments = nb::make_tuple(to_str(fault.cause), fault.begin, fault.end);
    PyErr_SetObject(PyExc_ValueError, arguments.ptr());
    throw nb::python_error();
  }
}

}  // namespace

void bind_markup(nb::module_& module) {
  module.def("scan_xml", &scan_markup<scan_xml>);
  module.def("scan_gml", &scan_markup<scan_gml>);
  module.def("split_pajek", [](const nb::bytes& bytes) {
    const std::string_view text(bytes.c_str(), bytes.size());
    PajekFields fields = without_gil([&] { return split_pajek(text); });
    return nb::make_tuple(to_numpy(std::move(fields.spans)),
                          to_numpy(std::move(fields.row_starts)));
  });
}

}  // namespace evencut::bindings
