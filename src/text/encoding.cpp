#include "text/encoding.hpp"

#include <array>
#include <cstring>
#include <utility>

namespace sortie {
namespace {

constexpr char32_t kReplacement = 0xFFFD;
constexpr std::size_t kLongestCharacter = 4;

char32_t byte_at(std::string_view bytes, std::size_t at) {
  return static_cast<unsigned char>(bytes[at]);
}

void append_utf8(char32_t code, std::string& text) {
  if (code < 0x80) {
    text += static_cast<char>(code);
    return;
  }
  const unsigned tail = 1U + (code >= 0x800 ? 1U : 0U) + (code >= 0x10000 ? 1U : 0U);
  constexpr std::array<char32_t, 4> kLeads{0, 0xC0, 0xE0, 0xF0};
  text += static_cast<char>(kLeads[tail] | (code >> (6 * tail)));
  for (unsigned i = tail; i-- > 0;) text += static_cast<char>(0x80U | ((code >> (6 * i)) & 0x3FU));
}

char32_t from_windows_1252(char32_t byte) {
  // The rest of the code page agrees with Unicode.
  constexpr std::u16string_view kFrom0x80 =
      u"\u20AC\uFFFD\u201A\u0192\u201E\u2026\u2020\u2021\u02C6\u2030\u0160\u2039\u0152\uFFFD\u017D"
      u"\uFFFD\uFFFD\u2018\u2019\u201C\u201D\u2022\u2013\u2014\u02DC\u2122\u0161\u203A\u0153\uFFFD"
      u"\u017E\u0178";
  return byte < 0xA0 ? static_cast<char32_t>(kFrom0x80[byte - 0x80]) : byte;
}

// The length of the multi-byte UTF-8 character that starts `bytes`, or 0 if there is none.
std::size_t utf8_length(std::string_view bytes) {
  const char32_t lead = byte_at(bytes, 0);
  if (lead < 0xC2 || lead > 0xF4) return 0;
  const std::size_t length = 2U + (lead >= 0xE0 ? 1U : 0U) + (lead >= 0xF0 ? 1U : 0U);
  if (bytes.size() < length) return 0;
  char32_t code = lead & (0x7FU >> length);
  for (std::size_t i = 1; i < length; ++i) {
    if ((byte_at(bytes, i) & 0xC0U) != 0x80) return 0;
    code = (code << 6U) | (byte_at(bytes, i) & 0x3FU);
  }
  constexpr std::array<char32_t, 5> kLeast{0, 0, 0x80, 0x800, 0x10000};
  const bool is_surrogate = code >= 0xD800 && code < 0xE000;
  return code < kLeast[length] || code > 0x10FFFF || is_surrogate ? 0 : length;
}

std::size_t ascii_prefix(std::string_view bytes) {
  std::size_t count = 0;
  for (std::uint64_t word = 0; count + sizeof word <= bytes.size(); count += sizeof word) {
    std::memcpy(&word, bytes.data() + count, sizeof word);
    if ((word & 0x8080808080808080U) != 0) break;
  }
  while (count < bytes.size() && byte_at(bytes, count) < 0x80) ++count;
  return count;
}

// Consumes `bytes` until at most `keep` are left, as decode_bytes does.
void decode_utf16(std::string_view& bytes, std::size_t keep, bool big_endian, std::string& text) {
  const auto next_unit = [&]() -> char32_t {
    return (byte_at(bytes, big_endian ? 0 : 1) << 8U) | byte_at(bytes, big_endian ? 1 : 0);
  };
  while (bytes.size() > keep && bytes.size() >= 2) {
    char32_t code = next_unit();
    bytes.remove_prefix(2);
    if ((code & 0xFC00U) == 0xD800 && bytes.size() >= 2 && (next_unit() & 0xFC00U) == 0xDC00) {
      code = 0x10000 + ((code & 0x3FFU) << 10U) + (next_unit() & 0x3FFU);
      bytes.remove_prefix(2);
    }
    append_utf8((code & 0x1FF800U) == 0xD800 ? kReplacement : code, text);
  }
}

}  // namespace

void TextDecoder::decode(std::string_view bytes, bool is_last, std::string& text) {
  std::string joined;
  if (!pending_.empty()) {
    joined = pending_ + std::string(bytes);
    bytes = joined;
  }
  const std::size_t keep = is_last ? 0 : kLongestCharacter - 1;
  if (bytes.size() > keep) {
    if (encoding_ == Encoding::kUnknown) detect(bytes);
    const std::size_t from = text.size();
    if (encoding_ == Encoding::kBytes) {
      decode_bytes(bytes, keep, text);
    } else {
      decode_utf16(bytes, keep, encoding_ == Encoding::kUtf16Big, text);
    }
    unify_line_ends(text, from);
  }
  pending_ = bytes;
}

void TextDecoder::detect(std::string_view& bytes) {
  constexpr std::array<std::pair<std::string_view, Encoding>, 3> kMarks{
      {{"\xEF\xBB\xBF", Encoding::kBytes},
       {"\xFF\xFE", Encoding::kUtf16Little},
       {"\xFE\xFF", Encoding::kUtf16Big}}};
  for (const auto& [mark, encoding] : kMarks) {
    if (!bytes.starts_with(mark)) continue;
    encoding_ = encoding;
    while (bytes.starts_with(mark)) bytes.remove_prefix(mark.size());
    return;
  }
  // Our files start with ASCII, of which UTF-16 makes every other byte zero.
  encoding_ = Encoding::kBytes;
  if (bytes.size() < 2) return;
  if (bytes[0] != '\0' && bytes[1] == '\0') encoding_ = Encoding::kUtf16Little;
  if (bytes[0] == '\0' && bytes[1] != '\0') encoding_ = Encoding::kUtf16Big;
}

void TextDecoder::decode_bytes(std::string_view& bytes, std::size_t keep, std::string& text) {
  while (bytes.size() > keep) {
    std::size_t length = ascii_prefix(bytes);
    if (length == 0) length = utf8_length(bytes);
    if (length == 0) append_utf8(from_windows_1252(byte_at(bytes, 0)), text);
    has_guessed_ = has_guessed_ || length == 0;
    text += bytes.substr(0, length);
    bytes.remove_prefix(length == 0 ? 1 : length);
  }
}

void TextDecoder::unify_line_ends(std::string& text, std::size_t from) {
  if (!after_return_ && text.find('\r', from) == std::string::npos) return;
  std::size_t kept = from;
  for (std::size_t i = from; i < text.size(); ++i) {
    const char c = text[i];
    if (c != '\n' || !after_return_) text[kept++] = c == '\r' ? '\n' : c;
    after_return_ = c == '\r';
  }
  text.resize(kept);
}

std::string decode_text(std::string_view bytes) {
  std::string text;
  TextDecoder().decode(bytes, true, text);
  return text;
}

bool is_utf8(std::string_view bytes) {
  while (!bytes.empty()) {
    std::size_t length = ascii_prefix(bytes);
    if (length == 0) length = utf8_length(bytes);
    if (length == 0) return false;
    bytes.remove_prefix(length);
  }
  return true;
}

}  // namespace sortie
