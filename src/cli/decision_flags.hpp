#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "cli/arguments.hpp"
#include "policy/options.hpp"
#include "sortie/system.hpp"

namespace sortie::cli {

Flag system_flag();

// Loads the file that --system names, and prints its warnings.
api::System read_system_flag(const Arguments& arguments);

// --system, then a command's own flags, then those that say how decisions are made. One of its own
// replaces a shared flag of the same name.
std::vector<Flag> with_decision_flags(const std::vector<Flag>& own);

// From every decision flag but --policy and --deadline-ms. Commands that take a list of policies
// set each with checked_policy_name.
PolicyOptions read_shared_options(const Arguments& arguments);

// The same, with the single policy that --policy names.
PolicyOptions read_policy_options(const Arguments& arguments);

// The name as policies spell it. An unknown one is refused with the nearest as a hint.
std::string checked_policy_name(std::string_view name);

std::optional<std::chrono::milliseconds> read_deadline(const Arguments& arguments);

}  // namespace sortie::cli
