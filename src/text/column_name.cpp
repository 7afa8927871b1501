#include "text/column_name.hpp"

#include <algorithm>
#include <array>

#include "text/text.hpp"

namespace sortie {
namespace {

bool is_capital(char c) { return c >= 'A' && c <= 'Z'; }

// Latin letters lose their accents, and Cyrillic ones their case.
std::string folded(std::string_view name) {
  // From U+00C0 to U+017F. A space is for a sign, or a letter that takes two.
  constexpr std::string_view kPlain =
      "AAAAAA CEEEEIIIIDNOOOOO OUUUUY  aaaaaa ceeeeiiiidnooooo ouuuuy y"
      "AaAaAaCcCcCcCcDdDdEeEeEeEeEeGgGgGgGgHhHhIiIiIiIiIi  JjKkkLlLlLlL"
      "lLlNnNnNnnNnOoOoOo  RrRrRrSsSsSsSsTtTtTtUuUuUuUuUuUuWwYyYZzZzZzs";
  std::string text;
  for (std::size_t i = 0; i < name.size(); ++i) {
    const unsigned lead = static_cast<unsigned char>(name[i]);
    if (lead < 0xC2 || lead > 0xD0 || i + 1 == name.size()) {
      text += name[i];
      continue;
    }
    unsigned code = (lead & 0x1FU) << 6U | (static_cast<unsigned char>(name[++i]) & 0x3FU);
    if (code == 0xDF || code == 0xE6) {
      text += code == 0xDF ? "ss" : "ae";
    } else if (code == 0xB0 || code == 0xBA) {  // As in "N°".
      text += text.ends_with('N') || text.ends_with('n') ? "o " : " ";
    } else if (code < 0x180) {
      text += code < 0xC0 ? ' ' : kPlain[code - 0xC0];
    } else if (code < 0x300 || code >= 0x370) {
      if (code >= 0x410 && code < 0x430) code += 0x20;
      text += {static_cast<char>(0xC0U | code >> 6U), static_cast<char>(0x80U | (code & 0x3FU))};
    }
  }
  return text;
}

}  // namespace

ColumnName::ColumnName(std::string_view name) {
  const std::string plain = folded(name);
  name = plain;
  bool starts_word = true;
  for (std::size_t i = 0; i < name.size(); ++i) {
    const char c = name[i];
    if (c == '#') {
      words_.emplace_back("no");
      joined_ += "no";
    }
    if (!is_letter(c) && !is_digit(c) && static_cast<unsigned char>(c) < 0x80) {
      starts_word = true;
      continue;
    }
    if (starts_word || (is_capital(c) && !is_capital(name[i - 1])) ||
        is_digit(c) != is_digit(name[i - 1])) {
      words_.emplace_back();
    }
    starts_word = false;
    words_.back() += is_capital(c) ? static_cast<char>(c - 'A' + 'a') : c;
    joined_ += words_.back().back();
  }
}

bool ColumnName::has(std::initializer_list<std::string_view> stems) const {
  return std::ranges::any_of(stems, [&](std::string_view stem) {
    if (stem.size() > 4) return joined_.find(stem) != std::string::npos;
    return std::ranges::any_of(words_, [&](const std::string& word) {
      return stem.size() < 4 ? word == stem : word.starts_with(stem) || word.ends_with(stem);
    });
  });
}

bool is_missing(std::string_view cell) {
  constexpr std::array<std::string_view, 9> kBlanks{"",    "na",   "n/a", "#n/a", "null",
                                                    "nan", "none", "-",   "\\n"};
  // NEMSIS has codes and words for "not applicable", "not recorded" and "not reporting".
  if (cell.size() == 7) return cell == "7701001" || cell == "7701003" || cell == "7701005";
  if (cell.starts_with("Not "))
    return cell == "Not Applicable" || cell == "Not Recorded" || cell == "Not Reporting";
  return cell.size() <= 4 && std::ranges::any_of(kBlanks, [&](std::string_view blank) {
           return same_keyword(cell, blank);
         });
}

}  // namespace sortie
