#include "engine/option_value.hpp"

#include <fmt/format.h>

#include <charconv>

#include "sortie/error.hpp"
#include "text/text.hpp"

namespace sortie::engine {

double OptionValue::number(double least, double most) const {
  const std::optional<double> value = parse_number(text);
  if (value && *value >= least && *value <= most) return *value;
  reject(fmt::format("found {}. Give a number from {} to {}", in_quotes(text), least, most));
}

std::uint64_t OptionValue::integer(std::uint64_t least, std::uint64_t most) const {
  std::uint64_t value = 0;
  const char* const end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, value);
  if (error == std::errc{} && stop == end && value >= least && value <= most) return value;
  reject(fmt::format("found {}. Give a whole number from {} to {}", in_quotes(text), least, most));
}

std::size_t OptionValue::choice(std::span<const std::string> choices) const {
  for (std::size_t i = 0; i < choices.size(); ++i) {
    if (same_keyword(text, choices[i])) return i;
  }
  reject(fmt::format("unknown value {}. {}", in_quotes(text), name_hint(text, choices)));
}

void OptionValue::reject(std::string_view problem) const {
  throw InputError(fmt::format("{}: {}", name, problem), name);
}

}  // namespace sortie::engine
