#include "calibrate/names.hpp"

#include <algorithm>

#include "text/text.hpp"

namespace sortie::calibrate {

std::string quoted_list(const std::vector<std::string>& values) {
  constexpr std::size_t kMostListed = 8;
  std::string text;
  for (std::size_t i = 0; i < std::min(values.size(), kMostListed); ++i) {
    text += (i > 0 ? ", " : "") + in_quotes(values[i]);
  }
  return values.size() > kMostListed ? text + " and more" : text;
}

std::string usable_id(std::string_view value) {
  const std::string quoted = in_quotes(value);
  return quoted.substr(1, quoted.size() - 2);
}

std::string unused_id(const std::string& id, const std::vector<std::string>& taken) {
  std::string candidate = id;
  for (int number = 2; std::ranges::count(taken, code_form(candidate), code_form) > 0; ++number) {
    candidate = id + "_" + std::to_string(number);
  }
  return candidate;
}

}  // namespace sortie::calibrate
