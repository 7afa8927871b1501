#include "text/text.hpp"

#include <fast_float/fast_float.h>
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

namespace sortie {
namespace {

constexpr std::size_t kLongestQuote = 60;

bool is_space(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }

char keyword_character(char c) {
  if (c == ' ' || c == '-') return '_';
  return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
}

// The fewest insertions, deletions, replacements and swaps of neighbours that turn a into b.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), std::size_t{0});
  std::vector<std::size_t> above = row;
  std::vector<std::size_t> two_above = row;
  for (std::size_t i = 1; i <= a.size(); ++i) {
    two_above.swap(above);
    above.swap(row);
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      const std::size_t replace = above[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
      row[j] = std::min({replace, above[j] + 1, row[j - 1] + 1});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        row[j] = std::min(row[j], two_above[j - 2] + 1);
      }
    }
  }
  return row.back();
}

// The length of the control character that starts the UTF-8 text, or 0.
std::size_t control_length(std::string_view text) {
  const auto byte = [&](std::size_t i) {
    return i < text.size() ? static_cast<unsigned char>(text[i]) : 0;
  };
  if (byte(0) < 0x20 || byte(0) == 0x7F) return 1;
  if (byte(0) == 0xC2 && byte(1) >= 0x80 && byte(1) < 0xA0) return 2;
  // Line separators, and the marks that reverse the direction of writing.
  const bool overrides = byte(1) == 0x80 && byte(2) >= 0xA8 && byte(2) <= 0xAE;
  const bool isolates = byte(1) == 0x81 && byte(2) >= 0xA6 && byte(2) <= 0xA9;
  return byte(0) == 0xE2 && (overrides || isolates) ? 3 : 0;
}

}  // namespace

std::string_view trim(std::string_view text) {
  const auto is_plain = [](char letter) { return letter > ' ' && letter <= '~'; };
  if (text.empty() || (is_plain(text.front()) && is_plain(text.back()))) return text;
  constexpr std::string_view kNoBreakSpace = "\xC2\xA0";
  while (!text.empty() && (is_space(text.front()) || text.starts_with(kNoBreakSpace))) {
    text.remove_prefix(is_space(text.front()) ? 1 : 2);
  }
  while (!text.empty() && (is_space(text.back()) || text.ends_with(kNoBreakSpace))) {
    text.remove_suffix(is_space(text.back()) ? 1 : 2);
  }
  return text;
}

std::string keyword_form(std::string_view text) {
  std::string form(text);
  std::transform(form.begin(), form.end(), form.begin(), keyword_character);
  return form;
}

bool same_keyword(std::string_view a, std::string_view b) {
  return std::equal(a.begin(), a.end(), b.begin(), b.end(),
                    [](char x, char y) { return keyword_character(x) == keyword_character(y); });
}

std::string_view without_zero_fraction(std::string_view text) {
  if (text.size() < 3 || !text.ends_with(".0")) return text;
  const std::string_view whole = text.substr(0, text.size() - 2);
  return std::all_of(whole.begin(), whole.end(), is_digit) ? whole : text;
}

std::string in_plain_characters(std::string_view text) {
  std::string plain;
  for (std::size_t length = 1; !text.empty(); text.remove_prefix(length), length = 1) {
    const auto byte = [&](std::size_t i) { return static_cast<unsigned char>(text[i]); };
    // U+FF01 to U+FF5E are the wide forms of "!" to "~".
    const int wide =
        text.size() >= 3 && byte(0) == 0xEF ? (byte(1) - 0xBC) * 64 + byte(2) - 0x80 : 0;
    if (wide >= 1 && wide <= 0x5E) {
      plain += static_cast<char>(' ' + wide);
      length = 3;
    } else if (text.starts_with("\xC2\xA0")) {
      plain += ' ';
      length = 2;
    } else if (text.front() != '\0') {
      plain += is_space(text.front()) ? ' ' : text.front();
    }
  }
  return plain;
}

std::string code_form(std::string_view text) {
  const std::string plain = in_plain_characters(text);
  std::string_view code = without_zero_fraction(trim(plain));
  if (code.size() > 1 && code.ends_with('.')) code.remove_suffix(1);
  return keyword_form(code);
}

bool fits_pattern(std::string_view text, std::string_view pattern) {
  const std::string text_form = code_form(text);
  const std::string pattern_form = code_form(pattern);
  text = text_form;
  pattern = pattern_form;
  std::size_t star = pattern.find('*');
  if (star == std::string_view::npos) return text == pattern;
  if (!text.starts_with(pattern.substr(0, star))) return false;
  // Taking each piece at its first place leaves the most text for those after it.
  for (; star != std::string_view::npos; star = pattern.find('*')) {
    const std::size_t found = text.find(pattern.substr(0, star));
    if (found == std::string_view::npos) return false;
    text.remove_prefix(found + star);
    pattern.remove_prefix(star + 1);
  }
  return text.ends_with(pattern);
}

std::optional<double> parse_number(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  double value = 0;
  const char* const end = text.data() + text.size();
  const auto [stop, error] = fast_float::from_chars(text.data(), end, value);
  if (error != std::errc{} || stop != end || !std::isfinite(value)) return std::nullopt;
  // Only some versions of fast_float refuse a number so small that it rounds to zero.
  if (value == 0 && text.find_first_of("123456789") < text.find_first_of("eE")) return std::nullopt;
  return value;
}

std::optional<double> parse_decimal(std::string_view text) {
  const std::size_t comma = text.find(',');
  if (comma == std::string_view::npos) return parse_number(text);
  std::string with_point(text);
  with_point[comma] = '.';
  return parse_number(with_point);
}

std::string printable(std::string_view text) {
  std::string shown;
  while (!text.empty()) {
    const std::size_t control = control_length(text);
    shown += control > 0 ? '?' : text.front();
    text.remove_prefix(std::max<std::size_t>(control, 1));
  }
  return shown;
}

std::string in_quotes(std::string_view text) {
  if (text.size() <= kLongestQuote) return fmt::format("\"{}\"", printable(text));
  std::size_t cut = kLongestQuote;
  while (cut > 0 && (static_cast<unsigned char>(text[cut]) & 0xC0U) == 0x80) --cut;
  return fmt::format("\"{}...\"", printable(text.substr(0, cut)));
}

std::optional<std::string> nearest_name(std::string_view text, std::span<const std::string> names) {
  std::optional<std::string> nearest;
  if (text.empty() || text.size() > kLongestQuote) return nearest;
  const std::string typed = keyword_form(text);
  std::size_t to_beat = std::min<std::size_t>((typed.size() + 4) / 3, 3) + 1;
  if (typed.size() <= 4) to_beat = std::min<std::size_t>(typed.size(), 2);
  for (const std::string& name : names) {
    if (name.size() >= typed.size() + to_beat || typed.size() >= name.size() + to_beat) continue;
    const std::size_t distance = edit_distance(typed, keyword_form(name));
    if (distance >= to_beat) continue;
    to_beat = distance;
    nearest = name;
  }
  return nearest;
}

std::string name_hint(std::string_view text, std::span<const std::string> names) {
  if (names.empty()) return "None is listed, so add it";
  if (const auto nearest = nearest_name(text, names)) {
    return fmt::format("Did you mean {}?", in_quotes(*nearest));
  }
  constexpr std::size_t kMostListed = 20;
  std::string hint = "Use one of ";
  for (std::size_t i = 0; i < std::min(names.size(), kMostListed); ++i) {
    hint += (i > 0 ? ", " : "") + printable(names[i]);
  }
  if (names.size() > kMostListed) hint += fmt::format(" and {} more", names.size() - kMostListed);
  return hint;
}

}  // namespace sortie
