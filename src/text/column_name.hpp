#pragma once

#include <initializer_list>
#include <string>
#include <string_view>
#include <vector>

namespace sortie {

// A column's name, cut into words at spaces, punctuation and capitals.
class ColumnName {
 public:
  explicit ColumnName(std::string_view name);

  // A stem of up to three letters must be a whole word, and one of four must begin or end a word.
  // A longer one may stand anywhere, even across words.
  [[nodiscard]] bool has(std::initializer_list<std::string_view> stems) const;

  // The words run together, in lower case.
  [[nodiscard]] const std::string& joined() const { return joined_; }

 private:
  std::vector<std::string> words_;
  std::string joined_;
};

// Blank, or a word for blank such as NA or NULL.
bool is_missing(std::string_view cell);

}  // namespace sortie
