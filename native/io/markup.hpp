// Finds the elements of an XML or GML text and their attributes, without copying any value.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "io/numbering.hpp"

namespace evencut {

struct MarkupLimits {
  std::size_t max_depth;
  std::int32_t max_names;  // of tags, and of attributes
};

// The {} in `cause` stands for the text from `begin` to `end`.
struct MarkupFault {
  std::string cause;
  std::size_t begin = 0, end = 0;
};

// Every use of one attribute.
struct AttributeUses {
  std::vector<std::int32_t> owners;
  std::vector<std::int64_t> spans;  // the first byte and the end byte of each value
};

// Elements are numbered in the order of the text. Element 0 is the whole text, and its own parent.
struct Markup {
  std::vector<std::int32_t> parents, tags;
  std::vector<std::int64_t> offsets;
  Numbering tag_names, attribute_names;
  std::vector<AttributeUses> attributes;  // one for each of `attribute_names`
  // Of XML: there is one root, tags pair up, attributes have the usual form, nothing is declared.
  bool is_regular = true;
};

// Goes on where the text is not well-formed. The content of an element without children is its
// attribute with the empty name. Entities and CDATA sections stay as written. Throws MarkupFault.
Markup scan_xml(std::string_view text, MarkupLimits limits);

// A list is an element, and any other pair an attribute. Throws MarkupFault.
Markup scan_gml(std::string_view text, MarkupLimits limits);

}  // namespace evencut
