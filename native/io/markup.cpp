#include "io/markup.hpp"

#include <algorithm>
#include <limits>
#include <utility>

#include "io/characters.hpp"

namespace evencut {
namespace {

// Builds the tree while a cursor moves through the text.
class Scanner {
 protected:
  Scanner(std::string_view text, MarkupLimits limits) : text_(text), limits_(limits) {
    open(text_.substr(0, 0));
  }

  bool done() const { return at_ >= text_.size(); }
  bool sees(std::string_view mark) const { return text_.substr(at_).starts_with(mark); }
  std::size_t depth() const { return open_.size() - 1; }
  std::size_t offset(std::string_view part) const { return part.data() - text_.data(); }

  template <class Predicate>
  std::string_view take_while(Predicate accepts) {
    const std::size_t begin = at_;
    while (!done() && accepts(text_[at_])) ++at_;
    return text_.substr(begin, at_ - begin);
  }

  void skip_past(std::string_view mark) {
    const std::size_t found = text_.find(mark, at_);
    at_ = found == text_.npos ? text_.size() : found + mark.size();
  }

  // At a quote. Leaves the cursor on the one that closes it, or else at the end.
  std::string_view take_quoted() {
    const char quote = text_[at_++];
    return take_while([quote](char c) { return c != quote; });
  }

  [[noreturn]] void fail(const char* cause, std::string_view part) const {
    throw MarkupFault{cause, offset(part), offset(part) + part.size()};
  }

  void expect(bool holds) { markup_.is_regular &= holds; }

  void open(std::string_view tag) {
    if (open_.size() > limits_.max_depth) fail("{} is nested too deeply", tag);
    if (std::ssize(markup_.tags) == std::numeric_limits<std::int32_t>::max())
      fail("the file has too many elements", tag);
    markup_.parents.push_back(open_.empty() ? 0 : open_.back());
    open_.push_back(static_cast<std::int32_t>(markup_.tags.size()));
    markup_.tags.push_back(number(markup_.tag_names, tag));
    markup_.offsets.push_back(static_cast<std::int64_t>(offset(tag)));
  }

  void add(std::string_view name, std::string_view value) {
    const std::size_t index = number(markup_.attribute_names, name);
    if (index == markup_.attributes.size()) markup_.attributes.emplace_back();
    AttributeUses& uses = markup_.attributes[index];
    expect(uses.owners.empty() || uses.owners.back() != open_.back());
    uses.owners.push_back(open_.back());
    uses.spans.push_back(static_cast<std::int64_t>(offset(value)));
    uses.spans.push_back(static_cast<std::int64_t>(offset(value) + value.size()));
  }

  std::string_view text_;
  std::size_t at_ = 0;
  std::vector<std::int32_t> open_;
  Markup markup_;

 private:
  std::int32_t number(Numbering& names, std::string_view name) const {
    const std::int32_t found = names.number(name);
    if (found > limits_.max_names) fail("the file has too many different names", name);
    return found;
  }

  MarkupLimits limits_;
};

class XmlScanner : Scanner {
 public:
  XmlScanner(std::string_view text, MarkupLimits limits) : Scanner(text, limits) {}

  Markup scan() {
    for (skip_past("<"); !done(); skip_past("<")) {
      if (text_[at_] == '/')
        end_tag();
      else if (text_[at_] == '?')
        skip_past("?>");
      else if (text_[at_] != '!')
        start_tag();
      else if (sees("!--"))
        at_ += 3, skip_past("-->");
      else if (sees("![CDATA["))
        skip_past("]]>");
      else
        skip_declaration();
    }
    expect(depth() == 0 && markup_.tags.size() > 1);
    return std::move(markup_);
  }

 private:
  std::string_view take_name() {
    const std::string_view name = take_while([](char c) {
      return !is_space(c) && c != '=' && c != '/' && c != '>' && c != '<' && c != '"';
    });
    expect(!name.empty());
    return name;
  }

  void start_tag() {
    expect(depth() > 0 || markup_.tags.size() == 1);
    open(take_name());
    while (take_while(is_space), !done() && text_[at_] != '/' && text_[at_] != '>') {
      const std::string_view name = take_name();
      expect(take_while([](char c) { return c != '"' && c != '\''; }) == "=");
      if (done()) return;
      const std::string_view value = take_quoted();
      expect(value.find('<') == value.npos);
      add(name, value);
      if (!done()) ++at_;
    }
    expect(sees(">") || sees("/>"));
    if (sees("/")) open_.pop_back();
    skip_past(">");
    content_ = at_;
  }

  void end_tag() {
    expect(depth() > 0);
    if (depth() == 0) return;
    if (open_.back() + 1 == std::ssize(markup_.tags)) {
      const std::string_view content = text_.substr(content_, at_ - 1 - content_);
      if (!std::ranges::all_of(content, is_space)) add(content.substr(0, 0), content);
    }
    ++at_;
    expect(take_name() == markup_.tag_names.name(markup_.tags[open_.back()]) && sees(">"));
    open_.pop_back();
  }

  // Up to its end, or to the declarations inside it.
  void skip_declaration() {
    expect(false);
    for (; !done() && text_[at_] != '>' && text_[at_] != '['; at_ += !done())
      if (text_[at_] == '"' || text_[at_] == '\'') take_quoted();
  }

  std::size_t content_ = 0;  // where the latest start tag ends
};

class GmlScanner : Scanner {
 public:
  GmlScanner(std::string_view text, MarkupLimits limits) : Scanner(text, limits) {}

  Markup scan() {
    std::string_view key;
    while (skip_comments(), !done()) {
      key = take_token();
      if (key != "]")
        take_value(key);
      else if (depth() > 0)
        open_.pop_back();
      else
        fail("this ] closes nothing", key);
    }
    if (depth() > 0) fail("a [ is not closed; the file may be truncated", key);
    return std::move(markup_);
  }

 private:
  void skip_comments() {
    while (take_while(is_space), !done() && text_[at_] == '#') skip_past("\n");
  }

  std::string_view take_token() {
    const std::size_t begin = at_;
    if (text_[at_] == '"') {
      const std::string_view inside = take_quoted();
      if (done()) fail("a quote is not closed", inside);
      ++at_;
    } else if (text_[at_] == '[' || text_[at_] == ']') {
      ++at_;
    } else {
      take_while([](char c) { return !is_space(c) && c != '[' && c != ']' && c != '"'; });
    }
    return text_.substr(begin, at_ - begin);
  }

  void take_value(std::string_view key) {
    const unsigned char first = key[0];
    if (first != '_' && first < 0x80 && ((first | 0x20) < 'a' || (first | 0x20) > 'z'))
      fail("a key should come here, not {}", key);
    skip_comments();
    if (done()) fail("{} has no value; the file may be truncated", key);
    const std::string_view value = take_token();
    if (value == "]") fail("{} has no value", key);
    if (value == "[")
      open(key);
    else
      add(key, value[0] == '"' ? value.substr(1, value.size() - 2) : value);
  }
};

}  // namespace

Markup scan_xml(std::string_view text, MarkupLimits limits) {
  return XmlScanner(text, limits).scan();
}

Markup scan_gml(std::string_view text, MarkupLimits limits) {
  return GmlScanner(text, limits).scan();
}

}  // namespace evencut
