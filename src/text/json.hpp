#pragma once

#include <concepts>
#include <cstdint>
#include <initializer_list>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "text/findings.hpp"

namespace sortie {

// A JSON value whose members keep their order and whose numbers keep their spelling. It lets the
// JSON library, which is slow to compile, stay in one source file.
class Json {
 public:
  enum class Kind : std::uint8_t { kNull, kBoolean, kNumber, kString, kArray, kObject };

  Json() = default;
  Json(Kind kind, std::string text) : kind_(kind), text_(std::move(text)) {}

  // Scalars convert implicitly, so that an object reads as a list of pairs.
  Json(std::string text) : Json(Kind::kString, std::move(text)) {}
  Json(std::string_view text) : Json(std::string(text)) {}
  Json(const char* text) : Json(std::string(text)) {}
  Json(bool value) : Json(Kind::kBoolean, value ? "true" : "false") {}
  Json(double value);  // Null if it is not finite.
  template <std::integral Integer>
  Json(Integer value) : Json(Kind::kNumber, std::to_string(value)) {}

  static Json rounded(double value, int decimals);
  static Json array() { return {Kind::kArray, {}}; }
  static Json array(const std::vector<std::string>& texts);
  static Json object(std::initializer_list<std::pair<std::string_view, Json>> members = {});

  // Appends to an array, or to an object, and returns the new item.
  Json& push(Json item);
  Json& add(std::string_view key, Json value);

  [[nodiscard]] Kind kind() const { return kind_; }
  // A string's content, or another scalar's spelling.
  [[nodiscard]] const std::string& text() const { return text_; }
  // An array's items, or an object's members.
  [[nodiscard]] const std::vector<Json>& items() const { return items_; }
  // The first member with exactly this name, or else a null.
  [[nodiscard]] const Json& member(std::string_view name) const;
  // The name of this member in its object.
  [[nodiscard]] const std::string& key() const { return key_; }

  // Neither has a final line end. The pretty form gives each record a line.
  [[nodiscard]] std::string one_line() const;
  [[nodiscard]] std::string pretty() const;

 private:
  Kind kind_ = Kind::kNull;
  std::string key_;
  std::string text_;
  std::vector<Json> items_;
};

// The text is blank, or is sound JSON as far as it goes, so its writer may not have finished.
class UnfinishedJson : public InputError {
 public:
  using InputError::InputError;
};

// Decodes and parses a document, which may have comments. Throws an InputError that names the line.
// NaN and Infinity become strings, so that they spoil their own record and not the document.
Json parse_json(std::string_view bytes, std::string_view source_name, Findings* findings = nullptr);

}  // namespace sortie
