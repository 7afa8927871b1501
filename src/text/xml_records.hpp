#pragma once

#include <cstddef>
#include <cstdint>
#include <istream>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "text/encoding.hpp"

namespace sortie {

// An element of the record last parsed.
class XmlElement {
 public:
  [[nodiscard]] std::string_view name() const;
  // Empty if it is absent.
  [[nodiscard]] std::string_view attribute(std::string_view name) const;
  [[nodiscard]] std::string_view attribute_in_any_namespace(std::string_view name) const;
  // What stands between its tags, before any child.
  [[nodiscard]] std::string_view text() const;
  [[nodiscard]] std::optional<XmlElement> first_child() const;
  [[nodiscard]] std::optional<XmlElement> next_sibling() const;

 private:
  friend class XmlRecords;
  explicit XmlElement(const void* node) : node_(node) {}

  const void* node_;  // The parser's, whose header is kept out of this one.
};

// Reads an XML file of any size as a row of records, the children of its root. This class finds
// where each ends, and RapidXML parses those that are wanted. No external entity is ever followed.
class XmlRecords {
 public:
  static constexpr std::size_t kMostRecordBytes = std::size_t{16} << 20U;
  static constexpr std::size_t kMostDepth = 32;

  // Reads as far as the root's start tag. Every fault is an InputError that ends with `cure`.
  XmlRecords(std::istream& input, std::string source_name, std::string cure);
  ~XmlRecords();
  XmlRecords(const XmlRecords&) = delete;
  XmlRecords& operator=(const XmlRecords&) = delete;

  [[nodiscard]] const std::string& root_name() const { return root_name_; }

  // Passes on to the record of this name, in any namespace. Its children are then the records.
  void enter(std::string_view name);

  // Moves to the next record, and gives its name. None at the root's end tag.
  std::optional<std::string_view> next();
  XmlElement parse();

  [[nodiscard]] std::size_t bytes_read() const { return bytes_read_; }
  // Names the line on which the record begins.
  [[noreturn]] void fail(std::string_view problem) const;

 private:
  struct Parser;
  enum class Tag : std::uint8_t { kStart, kEnd, kEmpty, kOther };

  bool read_more();
  // These count from `begin_`, which reading more may move.
  std::size_t find(std::string_view what, std::size_t from);
  Tag pass_tag();
  Tag pass_element_tag(std::size_t start);
  Tag next_record_tag();
  void pass_children();
  [[nodiscard]] std::string_view held() const { return std::string_view(text_).substr(begin_); }
  [[nodiscard]] std::string_view first_name() const;

  std::istream& input_;
  std::string source_name_;
  std::string cure_;
  TextDecoder decoder_;
  std::unique_ptr<Parser> parser_;
  std::string root_name_;
  bool has_ended_ = false;
  std::string text_;
  std::size_t begin_ = 0;   // Of the record.
  std::size_t length_ = 0;  // Of what has been passed of it.
  std::size_t lines_dropped_ = 0;
  std::size_t bytes_read_ = 0;
};

}  // namespace sortie
