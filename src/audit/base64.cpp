#include "audit/base64.hpp"

#include "sortie/error.hpp"

namespace sortie::audit {
namespace {

constexpr std::string_view kBase64Digits =
    "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

}  // namespace

std::string to_base64(std::string_view bytes) {
  std::string text;
  unsigned bits = 0;
  unsigned held = 0;
  for (const char byte : bytes) {
    bits = (bits << 8U) | static_cast<unsigned char>(byte);
    for (held += 8; held >= 6; held -= 6) text += kBase64Digits[(bits >> (held - 6)) & 0x3FU];
  }
  if (held > 0) text += kBase64Digits[(bits << (6 - held)) & 0x3FU];
  while (text.size() % 4 != 0) text += '=';
  return text;
}

std::string from_base64(std::string_view text) {
  std::string bytes;
  unsigned bits = 0;
  unsigned held = 0;
  for (const char digit : text.substr(0, text.find('='))) {
    const std::size_t value = kBase64Digits.find(digit);
    if (value == std::string_view::npos) throw InputError("the state's base64 is damaged");
    bits = (bits << 6U) | static_cast<unsigned>(value);
    for (held += 6; held >= 8; held -= 8) bytes += static_cast<char>(bits >> (held - 8));
  }
  return bytes;
}

}  // namespace sortie::audit
