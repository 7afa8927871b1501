#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <vector>

#include "engine/option_value.hpp"
#include "policy/options.hpp"
#include "sortie/options.hpp"
#include "text/json.hpp"

namespace sortie::engine {

struct Options : PolicyOptions {
  std::optional<std::chrono::milliseconds> deadline;  // For the whole answer.
};

// A row of the table from which the flags, the library and the audit log all take their options.
struct Option {
  std::string flag;   // Without the dashes. It is also the name in an audit record.
  std::string value;  // What the help calls its value. Empty for a switch.
  std::string help;
  // Its field in api::Options: the name, and the content as the flag would give it, if it is set.
  std::string field;
  std::optional<std::string> (*field_text)(const api::Options&);
  // Holds a value to the option's limits, and stores it. For a switch, turns it on.
  void (*set)(Options&, const OptionValue&);
  std::vector<std::string> choices;  // For a shell to offer.
};

// In the order of the help, which is also the order in which they are set.
const std::vector<Option>& option_table();

// From an object of values by flag, with `true` for a switch, as an audit record holds them. Both
// throw an InputError that names the flag or the field.
Options options_from_flags(const Json& flags);
Options options_from_library(const api::Options& fields);

}  // namespace sortie::engine
