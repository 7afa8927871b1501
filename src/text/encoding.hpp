#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace sortie {

// Turns the bytes of a file into UTF-8 with "\n" line ends, a piece at a time. It takes UTF-8 and
// UTF-16, with or without a byte-order mark. Bytes that are not UTF-8 are read as Windows-1252.
class TextDecoder {
 public:
  // Appends to `text`. A character cut by the end of `bytes` waits for the next piece.
  void decode(std::string_view bytes, bool is_last, std::string& text);

  // Whether some bytes were read as Windows-1252, which is only the likeliest code page.
  [[nodiscard]] bool has_guessed() const { return has_guessed_; }

 private:
  enum class Encoding : std::uint8_t { kUnknown, kBytes, kUtf16Little, kUtf16Big };

  void detect(std::string_view& bytes);
  void decode_bytes(std::string_view& bytes, std::size_t keep, std::string& text);
  void unify_line_ends(std::string& text, std::size_t from);

  Encoding encoding_ = Encoding::kUnknown;
  std::string pending_;
  bool after_return_ = false;
  bool has_guessed_ = false;
};

std::string decode_text(std::string_view bytes);

bool is_utf8(std::string_view bytes);

}  // namespace sortie
