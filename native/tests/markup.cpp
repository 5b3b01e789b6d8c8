#include "io/markup.hpp"

#include "check.hpp"
#include "io/pajek_fields.hpp"

namespace evencut::tests {
namespace {

// In a buffer of its exact size, so that a sanitizer sees any read past the end.
std::vector<char> random_text(Random& random) {
  const std::string_view pieces[] = {"<",  "</", ">", "/>", "a",   " ",    "=",         "\"",
                                     "'",  "[",  "]", "#",  "\n",  "<!--", "<![CDATA[", "<!",
                                     "<?", "1",  ":", "%",  "a [", "<a>"};
  std::string text;
  for (int count = random.below(25); count > 0; --count)
    text += pieces[random.below(std::size(pieces))];
  return {text.begin(), text.end()};
}

void check_spans(const std::vector<std::int64_t>& spans, std::string_view text) {
  check(std::ranges::is_sorted(spans));
  check(spans.empty() || (spans.front() >= 0 && spans.back() <= std::ssize(text)));
}

const Test any_text("markup of any text is a tree inside it, or a fault", 5000, [](Random& random) {
  const std::vector<char> letters = random_text(random);
  const std::string_view text(letters.data(), letters.size());
  check_spans(split_pajek(text).spans, text);
  for (const auto scan : {scan_xml, scan_gml}) {
    try {
      const Markup markup = scan(text, {5, 8});
      for (std::int32_t element = 1; element < std::ssize(markup.parents); ++element)
        check(markup.parents[element] < element);
      for (const AttributeUses& uses : markup.attributes) check_spans(uses.spans, text);
    } catch (const MarkupFault& fault) {
      check(fault.begin <= fault.end && fault.end <= text.size());
    }
  }
});

}  // namespace
}  // namespace evencut::tests
