#include "text/xml_records.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/property_tree/detail/rapidxml.hpp>
#include <utility>

#include "sortie/error.hpp"

namespace sortie {
namespace {

namespace rapidxml = boost::property_tree::detail::rapidxml;
using XmlNode = rapidxml::xml_node<char>;

const XmlNode& node_at(const void* node) { return *static_cast<const XmlNode*>(node); }

bool is_xml_space(char c) { return c == ' ' || c == '\t' || c == '\n'; }

}  // namespace

std::string_view XmlElement::name() const {
  return {node_at(node_).name(), node_at(node_).name_size()};
}

std::string_view XmlElement::attribute(std::string_view name) const {
  const auto* found = node_at(node_).first_attribute(name.data(), name.size());
  return found != nullptr ? std::string_view(found->value(), found->value_size())
                          : std::string_view();
}

std::string_view XmlElement::attribute_in_any_namespace(std::string_view name) const {
  for (const auto* each = node_at(node_).first_attribute(); each != nullptr;
       each = each->next_attribute()) {
    const std::string_view full(each->name(), each->name_size());
    if (full.substr(full.find(':') + 1) == name) return {each->value(), each->value_size()};
  }
  return {};
}

std::string_view XmlElement::text() const {
  return {node_at(node_).value(), node_at(node_).value_size()};
}

std::optional<XmlElement> XmlElement::first_child() const {
  const XmlNode* child = node_at(node_).first_node();
  return child != nullptr ? std::optional(XmlElement(child)) : std::nullopt;
}

std::optional<XmlElement> XmlElement::next_sibling() const {
  const XmlNode* sibling = node_at(node_).next_sibling();
  return sibling != nullptr ? std::optional(XmlElement(sibling)) : std::nullopt;
}

struct XmlRecords::Parser {
  std::string record;  // It is parsed in place.
  rapidxml::xml_document<char> document;
};

XmlRecords::XmlRecords(std::istream& input, std::string source_name, std::string cure)
    : input_(input),
      source_name_(std::move(source_name)),
      cure_(std::move(cure)),
      parser_(std::make_unique<Parser>()) {
  has_ended_ = next_record_tag() != Tag::kStart;
  root_name_ = first_name();
}

XmlRecords::~XmlRecords() = default;

std::optional<std::string_view> XmlRecords::next() {
  const Tag first = has_ended_ ? Tag::kEnd : next_record_tag();
  has_ended_ = first == Tag::kEnd;
  if (has_ended_) return std::nullopt;
  if (first == Tag::kStart) pass_children();
  return first_name();
}

void XmlRecords::enter(std::string_view name) {
  while (!has_ended_) {
    const Tag tag = next_record_tag();
    const bool is_wanted = first_name().substr(first_name().find(':') + 1) == name;
    has_ended_ = tag == Tag::kEnd || (is_wanted && tag == Tag::kEmpty);
    if (is_wanted) return;
    if (tag == Tag::kStart) pass_children();
  }
}

void XmlRecords::pass_children() {
  for (std::size_t depth = 1; depth > 0;) {
    const Tag tag = pass_tag();
    if (tag == Tag::kEnd) --depth;
    // The parser calls itself for each level.
    if (tag == Tag::kStart && ++depth > kMostDepth) fail("an element is not closed");
  }
}

XmlElement XmlRecords::parse() {
  parser_->record = held().substr(0, length_);
  parser_->document.clear();
  try {
    parser_->document.parse<rapidxml::parse_no_data_nodes | rapidxml::parse_validate_closing_tags>(
        parser_->record.data());
  } catch (const rapidxml::parse_error& error) {
    fail(fmt::format("the XML is malformed ({})", error.what()));
  }
  if (parser_->document.first_node() == nullptr) fail("the XML is malformed");
  return XmlElement(parser_->document.first_node());
}

void XmlRecords::fail(std::string_view problem) const {
  const auto lines = std::ranges::count(std::string_view(text_).substr(0, begin_), '\n');
  const std::string place =
      fmt::format("line {}", lines_dropped_ + static_cast<std::size_t>(lines) + 1);
  throw InputError(fmt::format("{}: {}: {}. {}", source_name_, place, problem, cure_), place);
}

bool XmlRecords::read_more() {
  constexpr std::size_t kPiece = std::size_t{1} << 18U;
  if (!input_) return false;
  if (held().size() > kMostRecordBytes)
    fail(fmt::format("an element is larger than the limit of {} MB", kMostRecordBytes >> 20U));
  lines_dropped_ +=
      static_cast<std::size_t>(std::ranges::count(std::string_view(text_).substr(0, begin_), '\n'));
  text_.erase(0, std::exchange(begin_, 0));
  std::string piece(kPiece, '\0');
  piece.resize(static_cast<std::size_t>(input_.read(piece.data(), kPiece).gcount()));
  bytes_read_ += piece.size();
  decoder_.decode(piece, !input_, text_);
  return true;
}

std::size_t XmlRecords::find(std::string_view what, std::size_t from) {
  for (;;) {
    if (const std::size_t found = held().find(what, from); found != std::string_view::npos)
      return found;
    if (!read_more()) fail("the file is cut off before its end");
  }
}

XmlRecords::Tag XmlRecords::next_record_tag() {
  for (;;) {
    const std::size_t start = find("<", length_);
    begin_ += start;
    length_ = 0;
    if (const Tag tag = pass_tag(); tag != Tag::kOther) return tag;
  }
}

XmlRecords::Tag XmlRecords::pass_tag() {
  const std::size_t start = find("<", length_);
  const std::size_t first_close = find(">", start);
  const std::string_view opening = held().substr(start, first_close - start);
  if (!opening.starts_with("<!") && !opening.starts_with("<?")) return pass_element_tag(start);
  for (const auto& [open, close] : {std::pair<std::string_view, std::string_view>{"<!--", "-->"},
                                    {"<![CDATA[", "]]>"},
                                    {"<?", "?>"}}) {
    if (!opening.starts_with(open)) continue;
    length_ = find(close, start + open.size()) + close.size();
    return Tag::kOther;
  }
  if (!root_name_.empty()) fail("the XML is malformed");
  length_ = first_close + 1;
  return Tag::kOther;
}

// A ">" within an attribute's value does not end the tag.
XmlRecords::Tag XmlRecords::pass_element_tag(std::size_t start) {
  char quote = 0;
  char last = '<';  // Other than a space.
  for (std::size_t at = start + 1;; ++at) {
    if (at == held().size()) find(">", at);
    const char c = text_[begin_ + at];
    const bool opens_value = quote == 0 && (c == '"' || c == '\'');
    if (c == '<' || (opens_value && last != '=')) fail("the XML is malformed");
    if (quote == 0 && c == '>') {
      length_ = at + 1;
      if (text_[begin_ + start + 1] == '/') return Tag::kEnd;
      return text_[begin_ + at - 1] == '/' ? Tag::kEmpty : Tag::kStart;
    }
    if (opens_value || c == quote) quote = opens_value ? c : '\0';
    if (!is_xml_space(c)) last = c;
  }
}

std::string_view XmlRecords::first_name() const {
  const std::string_view tag = held().substr(1, length_ - 1);
  return tag.substr(0, tag.find_first_of(" \t\n/>"));
}

}  // namespace sortie
