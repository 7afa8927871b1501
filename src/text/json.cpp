#include "text/json.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "sortie/error.hpp"
#include "text/encoding.hpp"
#include "text/limits.hpp"
#include "text/text.hpp"

namespace sortie {
namespace {

// Receives the parser's events, and stops it at the first fault or limit.
class JsonBuilder {
 public:
  JsonBuilder(std::string_view text, std::string_view source_name)
      : text_(text), source_name_(source_name) {}

  Json take() { return std::move(root_); }

  bool null() { return place({}); }
  bool boolean(bool value) { return place(value); }
  bool number_integer(std::int64_t value) { return place(value); }
  bool number_unsigned(std::uint64_t value) { return place(value); }
  bool number_float(double /*value*/, std::string spelling) {
    // The parser writes the decimal mark of the host program's locale.
    std::replace(spelling.begin(), spelling.end(), ',', '.');
    return place({Json::Kind::kNumber, std::move(spelling)});
  }
  bool string(std::string& text) { return place(std::move(text)); }
  static bool binary(nlohmann::json::binary_t& /*bytes*/) { return false; }
  bool start_object(std::size_t /*size*/) { return place(Json::object()); }
  bool start_array(std::size_t /*size*/) { return place(Json::array()); }
  bool end_object() { return close(); }
  bool end_array() { return close(); }
  bool key(std::string& name) {
    key_ = std::move(name);
    return true;
  }

  bool parse_error(std::size_t position, const std::string& /*token*/,
                   const nlohmann::json::exception& error) {
    if (position > text_.size() && !open_.empty()) {
      throw UnfinishedJson(fmt::format(
          "{}: the JSON stops before its end. Check that it was written in full", source_name_));
    }
    const std::string_view before = text_.substr(0, std::max<std::size_t>(position, 1) - 1);
    const std::size_t line_start = before.rfind('\n') + 1;
    const std::size_t shown = std::max(line_start + 30, before.size()) - 30;
    // The parser stops at the first byte of a stray character, such as a curly quote.
    std::size_t end = position;
    while (end < text_.size() && (static_cast<unsigned char>(text_[end]) & 0xC0U) == 0x80U) ++end;
    fail(fmt::format(
        "line {}, column {}: not valid JSON near {}. {}",
        std::count(before.begin(), before.end(), '\n') + 1, before.size() - line_start + 1,
        in_quotes(trim(decode_text(text_.substr(shown, end - shown)))), cure(error.what())));
  }

 private:
  static std::string_view cure(std::string_view cause) {
    const auto mentions = [&](std::string_view words) {
      return cause.find(words) != std::string_view::npos;
    };
    if (mentions("expected end of input")) return "Give one JSON document, with nothing after it";
    if (mentions("overflow")) return "Use a smaller number";
    if (mentions("invalid string")) return "Close the quotes, and write each backslash twice";
    if (mentions("invalid literal")) return "Put names and text in straight double quotes";
    return "Look for a missing or extra comma, quote or bracket";
  }

  [[noreturn]] void fail(std::string_view problem) const {
    throw InputError(fmt::format("{}: {}", source_name_, problem));
  }

  bool place(Json value) {
    if (++count_ > limits::kJsonValues) {
      fail(fmt::format("more than the limit of {} JSON values. Leave out fields that are not used",
                       limits::kJsonValues));
    }
    Json* placed = &root_;
    if (open_.empty()) {
      root_ = std::move(value);
    } else if (open_.back()->kind() == Json::Kind::kObject) {
      placed = &open_.back()->add(key_, std::move(value));
    } else {
      placed = &open_.back()->push(std::move(value));
    }
    if (placed->kind() >= Json::Kind::kArray) open_.push_back(placed);
    if (open_.size() > limits::kJsonDepth) {
      fail(
          fmt::format("nested deeper than the limit of {} levels. Check that it is the right input",
                      limits::kJsonDepth));
    }
    return true;
  }

  bool close() {
    open_.pop_back();
    return true;
  }

  std::string_view text_;
  std::string_view source_name_;
  Json root_;
  std::vector<Json*> open_;
  std::string key_;
  std::size_t count_ = 0;
};

// The length of the comment that starts the text, or else 1.
std::size_t comment_length(std::string_view text) {
  if (text.starts_with("//")) return std::min(text.find('\n'), text.size());
  if (text.starts_with("/*")) return std::min(text.find("*/", 2), text.size()) + 2;
  return 1;
}

// Python writes these words for a missing number, though JSON has no place for them.
std::string quote_non_numbers(std::string document) {
  std::string_view text = document;
  if (text.find("NaN") == std::string::npos && text.find("Infinity") == std::string::npos) {
    return document;
  }
  std::string result;
  result.reserve(text.size());
  bool in_string = false;
  while (!text.empty()) {
    std::size_t length = in_string && text.front() == '\\' ? 2 : 1;
    if (!in_string) length = comment_length(text);
    if (text.front() == '"') in_string = !in_string;
    std::string_view quote;
    for (const std::string_view word : {"NaN", "Infinity", "-Infinity"}) {
      if (in_string || !text.starts_with(word)) continue;
      length = word.size();
      quote = "\"";
    }
    result.append(quote).append(text.substr(0, length)).append(quote);
    text.remove_prefix(std::min(length, text.size()));
  }
  return result;
}

std::string json_string(const std::string& text) {
  return nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

// Whether the pretty form gives each item a line.
bool is_spread(const Json& value, std::size_t depth) {
  if (value.items().empty()) return false;
  if (depth == 0 || std::any_of(value.items().begin(), value.items().end(),
                                [&](const Json& item) { return is_spread(item, depth + 1); })) {
    return true;
  }
  return value.kind() == Json::Kind::kArray &&
         (depth == 1 || value.items().front().kind() >= Json::Kind::kArray);
}

void write_json(const Json& value, bool pretty, std::size_t depth, std::string& out) {
  if (value.kind() < Json::Kind::kArray) {
    if (value.kind() == Json::Kind::kNull) out += "null";
    out += value.kind() == Json::Kind::kString ? json_string(value.text()) : value.text();
    return;
  }
  const bool is_object = value.kind() == Json::Kind::kObject;
  const bool spread = pretty && is_spread(value, depth);
  out += is_object ? '{' : '[';
  for (const Json& item : value.items()) {
    if (&item != value.items().data()) out += spread ? "," : ", ";
    if (spread) out.append("\n").append(2 * depth + 2, ' ');
    if (is_object) out.append(json_string(item.key())).append(": ");
    write_json(item, pretty, depth + 1, out);
  }
  if (spread) out.append("\n").append(2 * depth, ' ');
  out += is_object ? '}' : ']';
}

}  // namespace

Json::Json(double value) {
  if (!std::isfinite(value)) return;
  kind_ = Kind::kNumber;
  text_ = fmt::format("{}", value == 0 ? 0.0 : value);
}

Json Json::rounded(double value, int decimals) {
  const double scale = std::pow(10.0, decimals);
  return std::round(value * scale) / scale;
}

Json Json::array(const std::vector<std::string>& texts) {
  Json list = array();
  for (const std::string& text : texts) list.push(text);
  return list;
}

Json Json::object(std::initializer_list<std::pair<std::string_view, Json>> members) {
  Json result(Kind::kObject, {});
  for (const auto& [key, value] : members) result.add(key, value);
  return result;
}

Json& Json::push(Json item) { return items_.emplace_back(std::move(item)); }

Json& Json::add(std::string_view key, Json value) {
  value.key_ = key;
  return push(std::move(value));
}

const Json& Json::member(std::string_view name) const {
  static const Json kNull;
  const auto found = std::ranges::find(items_, name, &Json::key);
  return found == items_.end() ? kNull : *found;
}

std::string Json::one_line() const {
  std::string out;
  write_json(*this, false, 0, out);
  return out;
}

std::string Json::pretty() const {
  std::string out;
  write_json(*this, true, 0, out);
  return out;
}

Json parse_json(std::string_view bytes, std::string_view source_name, Findings* findings) {
  TextDecoder decoder;
  std::string decoded;
  decoder.decode(bytes, true, decoded);
  if (decoder.has_guessed() && findings != nullptr) {
    findings->warnings.emplace_back(
        fmt::format("{}: not UTF-8, so read as Windows-1252. If names look wrong, save it as UTF-8",
                    source_name));
  }
  const std::string text = quote_non_numbers(std::move(decoded));
  if (trim(text).empty()) {
    throw UnfinishedJson(fmt::format("{}: it is empty. Give a JSON object", source_name));
  }
  JsonBuilder builder(text, source_name);
  nlohmann::json::sax_parse(text, &builder, nlohmann::json::input_format_t::json, /*strict=*/true,
                            /*ignore_comments=*/true);
  return builder.take();
}

}  // namespace sortie
