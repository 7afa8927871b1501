#include "text/field.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "text/limits.hpp"
#include "text/text.hpp"

namespace sortie {
namespace {

bool is_blank(const Json& value) {
  return value.kind() == Json::Kind::kNull ||
         (value.kind() == Json::Kind::kString && trim(value.text()).empty());
}

bool same_value(const Json& a, const Json& b) {
  return a.kind() == b.kind() && a.text() == b.text() &&
         std::ranges::equal(a.items(), b.items(), [](const Json& x, const Json& y) {
           return x.key() == y.key() && same_value(x, y);
         });
}

std::string describe_value(const Json& value) {
  switch (value.kind()) {
    case Json::Kind::kNull:
      return "null";
    case Json::Kind::kArray:
      return "a list";
    case Json::Kind::kObject:
      return "an object";
    case Json::Kind::kString:
      return in_quotes(value.text());
    default:
      return value.text().substr(0, 30);
  }
}

}  // namespace

std::optional<Field> Field::find(std::string_view name) const {
  if (!is_object()) fail_expecting("an object, {...}");
  std::optional<Field> found;
  for (const Json& member : value_->items()) {
    if (!same_keyword(trim(member.key()), name) || is_blank(member)) continue;
    if (!found) {
      found = Field(member, source_name_, path_to(name));
    } else if (!same_value(*found->value_, member)) {
      found->fail("given twice, with different values. Keep one");
    }
  }
  return found;
}

Field Field::at(std::string_view name) const {
  if (std::optional<Field> member = find(name)) return *std::move(member);
  std::vector<std::string> keys;
  for (const Json& member : value_->items()) {
    if (!is_blank(member)) keys.push_back(member.key());
  }
  const std::optional<std::string> slip = nearest_name(name, keys);
  Field(*value_, source_name_, path_to(name))
      .fail(slip ? fmt::format("missing. Is {} meant to be \"{}\"?", in_quotes(*slip), name)
                 : fmt::format("missing. Give \"{}\" a value", name));
}

std::vector<Field> Field::members() const {
  if (!is_object()) fail_expecting("an object, {...}");
  std::vector<Field> fields;
  for (const Json& member : value_->items()) {
    if (!is_blank(member)) fields.emplace_back(member, source_name_, path_to(member.key()));
  }
  return fields;
}

std::vector<Field> Field::items(std::size_t limit) const {
  if (value_->kind() != Json::Kind::kArray) fail_expecting("a list, [...]");
  if (value_->items().size() > limit) {
    fail(fmt::format("{} entries are more than the limit of {}. List fewer", value_->items().size(),
                     limit));
  }
  std::vector<Field> fields;
  fields.reserve(value_->items().size());
  for (const Json& item : value_->items()) {
    fields.emplace_back(item, source_name_, fmt::format("{}[{}]", path_, fields.size()));
  }
  return fields;
}

std::string Field::text() const {
  if (value_->kind() != Json::Kind::kString && value_->kind() != Json::Kind::kNumber) {
    fail_expecting("text in quotes");
  }
  return std::string(trim(value_->text()));
}

std::string Field::id() const {
  std::string name = text();
  if (name.empty() || name.size() > limits::kIdBytes) {
    fail_expecting(fmt::format("an id of 1 to {} bytes", limits::kIdBytes));
  }
  return name;
}

double Field::number(double least, double most) const {
  const std::optional<double> value = parse_number(trim(value_->text()));
  if (!value || *value < least || *value > most) {
    fail_expecting(fmt::format("a number from {} to {}", least, most));
  }
  return *value;
}

std::size_t Field::count(std::size_t least, std::size_t most) const {
  const double value = number(static_cast<double>(least), static_cast<double>(most));
  if (value != std::floor(value)) fail_expecting("a whole number");
  return static_cast<std::size_t>(value);
}

bool Field::flag() const {
  const std::string word =
      keyword_form(value_->kind() == Json::Kind::kBoolean ? value_->text() : text());
  if (word == "true" || word == "yes" || word == "y" || word == "1") return true;
  if (word == "false" || word == "no" || word == "n" || word == "0") return false;
  fail_expecting("true or false");
}

std::size_t Field::keyword(const std::vector<std::string>& keywords, std::string_view noun) const {
  const std::string word = text();
  for (std::size_t i = 0; i < keywords.size(); ++i) {
    if (same_keyword(word, keywords[i])) return i;
  }
  fail(fmt::format("unknown {} {}. {}", noun, in_quotes(word), name_hint(word, keywords)));
}

void Field::expect_format(std::string_view format) const {
  const std::optional<Field> given = find("format");
  if (!given || same_keyword(given->text(), format)) return;
  given->fail(fmt::format("found {} where \"{}\" is needed. Check that this is the right file",
                          in_quotes(given->text()), format));
}

void Field::warn_of_typos(std::initializer_list<std::string_view> known, Findings& findings) const {
  constexpr std::size_t kMostExamined = 100;
  const std::vector<Json>& all = value_->items();
  for (std::size_t i = 0; is_object() && i < std::min(all.size(), kMostExamined); ++i) {
    const std::string_view name = trim(all[i].key());
    const auto is_name = [&](std::string_view other) { return same_keyword(name, other); };
    if (std::any_of(known.begin(), known.end(), is_name)) continue;
    const auto meant = nearest_name(name, std::vector<std::string>(known.begin(), known.end()));
    const auto is_meant = [&](const Json& member) { return same_keyword(member.key(), *meant); };
    if (!meant || std::any_of(all.begin(), all.end(), is_meant)) continue;
    findings.warnings.push_back(
        Field(all[i], source_name_, path_to(name))
            .error(fmt::format("unknown field, ignored. Did you mean \"{}\"?", *meant)));
  }
}

InputError Field::error(std::string_view problem) const {
  return InputError(
      fmt::format("{}: {}{}{}", source_name_, path_, path_.empty() ? "" : ": ", problem), path_);
}

void Field::fail(std::string_view problem) const { throw error(problem); }

std::string Field::path_to(std::string_view name) const {
  // A record from a table is placed by its line.
  const bool is_row = path_.starts_with("line ") && path_.find(',') == std::string::npos;
  const char* const joint = is_row ? ", " : ".";
  return path_ + (path_.empty() ? "" : joint) + printable(name.substr(0, limits::kIdBytes));
}

void Field::fail_expecting(std::string_view expected) const {
  fail(fmt::format("found {}. Give {}", describe_value(*value_), expected));
}

}  // namespace sortie
