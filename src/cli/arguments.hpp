#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "cli/command.hpp"
#include "cli/console.hpp"
#include "engine/option_value.hpp"

namespace sortie::cli {

// What was typed after a command's name. Flags are named without their dashes, and the last of a
// repeated one counts. Whatever is unusable throws an InputError that names the flag and the cure.
class Arguments {
 public:
  Arguments(const Command& command, std::span<const std::string> words);

  // These flags, with those of `other` added or put in their place.
  [[nodiscard]] Arguments overridden_by(const Arguments& other) const;
  [[nodiscard]] Arguments with(const std::string& flag, std::string value) const;

  [[nodiscard]] const std::vector<std::string>& operands() const { return operands_; }
  [[nodiscard]] Format format() const;

  // Whether a flag was given, or a switch is on.
  [[nodiscard]] bool has(std::string_view flag) const { return values_.contains(flag); }

  [[nodiscard]] std::optional<std::string> text(std::string_view flag) const;
  [[nodiscard]] std::string required_text(std::string_view flag) const;
  [[nodiscard]] std::optional<std::filesystem::path> path(std::string_view flag) const;
  [[nodiscard]] std::optional<double> number(std::string_view flag, double least,
                                             double most) const;
  [[nodiscard]] std::optional<std::uint64_t> integer(std::string_view flag, std::uint64_t least,
                                                     std::uint64_t most) const;
  // The position of the value among `choices`.
  [[nodiscard]] std::optional<std::size_t> choice(std::string_view flag,
                                                  std::span<const std::string> choices) const;
  // The value split at commas; empty if the flag was not given.
  [[nodiscard]] std::vector<std::string> list(std::string_view flag) const;
  // Each value of a flag that may be repeated.
  [[nodiscard]] std::vector<std::string> all(std::string_view flag) const;

 private:
  void parse_flags(const Command& command, std::span<const std::string> words);

  std::string usage_;
  std::vector<std::string> operands_;
  std::map<std::string, std::vector<std::string>, std::less<>> values_;
};

// For the same checks on a part of a flag's value.
engine::OptionValue flag_value(std::string_view flag, std::string text);

[[noreturn]] void reject_flag(std::string_view flag, std::string_view problem);

// Its own, and those that every command takes.
std::vector<Flag> all_flags(const Command& command);

std::string help_text(const Command& command);

}  // namespace sortie::cli
