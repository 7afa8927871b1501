#include "cli/arguments.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cxxopts.hpp>

#include "sortie/error.hpp"
#include "text/file.hpp"
#include "text/text.hpp"

namespace sortie::cli {
namespace {

cxxopts::Options make_parser(const Command& command) {
  cxxopts::Options parser("sortie " + command.name, command.summary + ".\n");
  const std::string usage = command.usage.empty() ? "[FLAGS]" : command.usage + " [FLAGS]";
  parser.custom_help(usage).set_width(100).allow_unrecognised_options();
  for (const Flag& flag : all_flags(command)) {
    if (flag.value.empty()) {
      parser.add_options()(flag.name, flag.help);
    } else {
      parser.add_options()(flag.name, flag.help, cxxopts::value<std::string>(), flag.value);
    }
  }
  return parser;
}

[[noreturn]] void reject_unknown_flag(const Command& command, const std::string& word) {
  std::vector<std::string> names;
  for (const Flag& flag : all_flags(command)) names.push_back("--" + flag.name);
  const std::string typed = word.substr(0, word.find('='));
  const auto longer = std::find_if(
      names.begin(), names.end(), [&](const std::string& name) { return name.starts_with(typed); });
  const auto meant = longer != names.end() ? *longer : nearest_name(typed, names);
  throw InputError(fmt::format("unknown flag {}. {}", in_quotes(typed),
                               meant ? fmt::format("Did you mean {}?", *meant)
                                     : fmt::format("`sortie {} --help` lists them", command.name)));
}

}  // namespace

Arguments::Arguments(const Command& command, std::span<const std::string> words)
    : usage_(fmt::format("Usage: sortie {} {}", command.name, command.usage)) {
  const auto end_of_flags = std::find(words.begin(), words.end(), "--");
  parse_flags(command, {words.begin(), end_of_flags});
  if (end_of_flags != words.end()) operands_.insert(operands_.end(), end_of_flags + 1, words.end());
  if (operands_.size() < command.least_operands) {
    const std::string_view wanted = command.usage.starts_with("DIR") ? "folder" : "file";
    throw InputError(fmt::format("a {} is missing. {}", wanted, usage_));
  }
  if (operands_.size() > command.most_operands) {
    throw InputError(
        fmt::format("{} is not expected. {}", in_quotes(operands_[command.most_operands]), usage_));
  }
}

void Arguments::parse_flags(const Command& command, std::span<const std::string> words) {
  std::vector<const char*> argv{"sortie"};
  for (const std::string& word : words) argv.push_back(word.c_str());
  for (const Flag& flag : all_flags(command)) {
    if (!flag.value.empty() && !words.empty() && words.back() == "--" + flag.name) {
      reject_flag(flag.name, "a value must follow it");
    }
  }
  cxxopts::Options parser = make_parser(command);
  try {
    const cxxopts::ParseResult result = parser.parse(static_cast<int>(argv.size()), argv.data());
    for (const cxxopts::KeyValue& given : result.arguments()) {
      if (given.value().empty() || given.value().starts_with("--")) {
        reject_flag(given.key(), "a value must follow it");
      }
      values_[given.key()].push_back(given.value());
    }
    for (const Flag& flag : command.flags) {
      if (flag.value.empty() && !result[flag.name].as<bool>()) values_.erase(flag.name);
    }
    operands_ = result.unmatched();
  } catch (const InputError&) {
    throw;
  } catch (const std::exception& error) {
    throw InputError(fmt::format("{}. {}", error.what(), usage_));
  }
  for (const std::string& word : operands_) {
    if (word.starts_with('-') && word != "-") reject_unknown_flag(command, word);
  }
}

Arguments Arguments::overridden_by(const Arguments& other) const {
  Arguments both = *this;
  for (const auto& [flag, value] : other.values_) both.values_[flag] = value;
  return both;
}

Arguments Arguments::with(const std::string& flag, std::string value) const {
  Arguments changed = *this;
  changed.values_[flag] = {std::move(value)};
  return changed;
}

Format Arguments::format() const {
  const std::vector<std::string> names{"json", "text"};
  const std::optional<std::size_t> chosen = choice("format", names);
  return chosen ? static_cast<Format>(*chosen) : default_format();
}

std::optional<std::string> Arguments::text(std::string_view flag) const {
  const auto found = values_.find(flag);
  if (found == values_.end()) return std::nullopt;
  return found->second.back();
}

std::vector<std::string> Arguments::all(std::string_view flag) const {
  const auto found = values_.find(flag);
  return found == values_.end() ? std::vector<std::string>() : found->second;
}

std::string Arguments::required_text(std::string_view flag) const {
  std::optional<std::string> value = text(flag);
  if (!value) reject_flag(flag, "missing. " + usage_);
  return *std::move(value);
}

std::optional<std::filesystem::path> Arguments::path(std::string_view flag) const {
  if (!has(flag)) return std::nullopt;
  return path_from_utf8(required_text(flag));
}

std::optional<double> Arguments::number(std::string_view flag, double least, double most) const {
  if (!has(flag)) return std::nullopt;
  return flag_value(flag, required_text(flag)).number(least, most);
}

std::optional<std::uint64_t> Arguments::integer(std::string_view flag, std::uint64_t least,
                                                std::uint64_t most) const {
  if (!has(flag)) return std::nullopt;
  return flag_value(flag, required_text(flag)).integer(least, most);
}

std::optional<std::size_t> Arguments::choice(std::string_view flag,
                                             std::span<const std::string> choices) const {
  if (!has(flag)) return std::nullopt;
  return flag_value(flag, required_text(flag)).choice(choices);
}

std::vector<std::string> Arguments::list(std::string_view flag) const {
  std::vector<std::string> items;
  if (!has(flag)) return items;
  const std::string typed = required_text(flag);
  for (std::size_t start = 0; start < typed.size();) {
    const std::size_t end = std::min(typed.find(',', start), typed.size());
    items.emplace_back(trim(std::string_view(typed).substr(start, end - start)));
    start = end + 1;
  }
  return items;
}

engine::OptionValue flag_value(std::string_view flag, std::string text) {
  return {fmt::format("--{}", flag), std::move(text)};
}

void reject_flag(std::string_view flag, std::string_view problem) {
  flag_value(flag, {}).reject(problem);
}

std::vector<Flag> all_flags(const Command& command) {
  std::vector<Flag> flags = command.flags;
  flags.push_back({"format", "json|text", "Default: text on a terminal, JSON otherwise"});
  flags.push_back({"help", "", "Show this help"});
  return flags;
}

std::string help_text(const Command& command) {
  return fmt::format("{}\nExample:\n  {}\n", make_parser(command).help(), command.example);
}

}  // namespace sortie::cli
