#pragma once

#include <optional>
#include <string_view>

#include "text/encoding.hpp"
#include "text/table/piece_stream.hpp"

namespace sortie {

// Finds where the values of a JSON text of any size begin and end, so that parse_json can be given
// one at a time. It does not check what it passes over.
class JsonScanner {
 public:
  static constexpr std::size_t kMostValueBytes = std::size_t{16} << 20U;

  JsonScanner(SharedStream input, std::string source_name)
      : input_(std::move(input)), source_name_(std::move(source_name)) {}

  // The next character other than spaces, comments, code fences and the commas between values. None
  // at the end.
  std::optional<char> peek();
  // Consumes that character if it is `c`.
  bool accept(char c);

  // Within an object: the next member's name, leaving its value to come. None after the last.
  std::optional<std::string> take_key();
  // The text of the next value, which is valid until the next call.
  std::string_view take_value();
  // Passes the next value or, given a depth, the rest of so many that are open.
  void pass(std::size_t depth = 0);

  [[nodiscard]] std::uint64_t offset() const { return dropped_ + at_; }
  [[nodiscard]] bool has_guessed_encoding() const { return decoder_.has_guessed(); }
  [[noreturn]] void fail(std::string_view problem) const;

 private:
  bool has_more() { return at_ < text_.size() || read_more(); }
  bool read_more();
  char take();
  void pass_comment();
  void pass_line();

  SharedStream input_;
  std::string source_name_;
  TextDecoder decoder_;
  std::string text_;
  std::size_t at_ = 0;
  std::optional<std::size_t> kept_from_;
  std::uint64_t dropped_ = 0;
  std::size_t lines_dropped_ = 0;
};

}  // namespace sortie
