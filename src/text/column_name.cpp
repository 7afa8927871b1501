#include "text/column_name.hpp"

#include <algorithm>
#include <array>

#include "text/text.hpp"

namespace sortie {
namespace {

bool is_capital(char c) { return c >= 'A' && c <= 'Z'; }

}  // namespace

ColumnName::ColumnName(std::string_view name) {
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
  return cell.size() <= 4 && std::ranges::any_of(kBlanks, [&](std::string_view blank) {
           return same_keyword(cell, blank);
         });
}

}  // namespace sortie
