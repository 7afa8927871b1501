#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

namespace sortie::engine {

// What was given for an option. Whatever is unusable throws an InputError with its name and a cure.
struct OptionValue {
  std::string name;  // As the user knows it: a flag with its dashes, or a field of the library.
  std::string text;

  [[nodiscard]] double number(double least, double most) const;
  [[nodiscard]] std::uint64_t integer(std::uint64_t least, std::uint64_t most) const;
  // Its position among `choices`.
  [[nodiscard]] std::size_t choice(std::span<const std::string> choices) const;
  [[noreturn]] void reject(std::string_view problem) const;
};

}  // namespace sortie::engine
