#pragma once

#include <vector>

#include "cli/arguments.hpp"
#include "engine/request.hpp"

namespace sortie::cli {

// A command's own flags, and those that give a state as CSV tables.
std::vector<Flag> with_state_table_flags(std::vector<Flag> own);

// Whether a state is given. Throws an InputError if it is given in two ways, or only in part.
bool has_state(const Arguments& arguments);

// From the operand, which is a file or "-" for standard input, or from the tables.
engine::Request read_request(const Arguments& arguments);

}  // namespace sortie::cli
