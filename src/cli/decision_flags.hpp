#pragma once

#include <memory>
#include <string>
#include <vector>

#include "cli/arguments.hpp"
#include "transport/service.hpp"

namespace sortie::cli {

Flag system_flag();

// Loads the file that --system names, and prints its warnings.
std::shared_ptr<const engine::LoadedSystem> read_system_flag(const Arguments& arguments);

// --system, then a command's own flags, then those that say how decisions are made. One of its own
// replaces a shared flag of the same name.
std::vector<Flag> with_decision_flags(const std::vector<Flag>& own);

// The same, with --audit after a command's own.
std::vector<Flag> with_service_flags(std::vector<Flag> own);

// With the default deadline, unless one is given.
engine::Options read_decision_options(const Arguments& arguments);

transport::ServiceSettings read_service_settings(const Arguments& arguments,
                                                 const std::string& command,
                                                 transport::Messenger say);

}  // namespace sortie::cli
