#pragma once

#include <vector>

#include "cli/arguments.hpp"
#include "transport/desk.hpp"

namespace sortie::cli {

// The flags for decisions, with --audit after a command's own.
std::vector<Flag> with_desk_flags(std::vector<Flag> own);

transport::DeskSettings read_desk_settings(const Arguments& arguments, std::string command,
                                           transport::Messenger say);

// What the `options` of an audit record meant, read as the command line would be.
PolicyOptions read_recorded_options(const Json& options);

}  // namespace sortie::cli
