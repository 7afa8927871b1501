#include "http/message.hpp"

#include <algorithm>
#include <charconv>

#include "engine/answer_json.hpp"

namespace sortie::http {
namespace {

std::string form_decoded(std::string_view text) {
  std::string decoded;
  while (!text.empty()) {
    std::uint8_t byte = 0;
    const bool is_escape =
        text.size() >= 3 && text.front() == '%' &&
        std::from_chars(text.data() + 1, text.data() + 3, byte, 16).ptr == text.data() + 3;
    if (is_escape) {
      decoded += static_cast<char>(byte);
    } else {
      decoded += text.front() == '+' ? ' ' : text.front();
    }
    text.remove_prefix(is_escape ? 3 : 1);
  }
  return decoded;
}

}  // namespace

std::string Request::header(std::string_view name) const {
  std::string values;
  for (const Header& given : headers) {
    if (given.name.size() != name.size() || lower_case(given.name) != lower_case(name)) continue;
    if (!values.empty()) values += ", ";
    values += given.value;
  }
  return values;
}

Response error_response(Status status, std::string_view message) {
  return {status, kJsonType, engine::error_json(message, "").one_line() + "\n"};
}

std::string form_field(std::string_view form, std::string_view name) {
  while (!form.empty()) {
    const std::string_view field = form.substr(0, form.find('&'));
    if (field.starts_with(name) && field.substr(name.size()).starts_with('=')) {
      return form_decoded(field.substr(name.size() + 1));
    }
    form.remove_prefix(std::min(field.size() + 1, form.size()));
  }
  return {};
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  }
  return lower;
}

}  // namespace sortie::http
