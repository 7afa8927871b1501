#pragma once

#include <span>
#include <string>

#include "cli/command.hpp"

namespace sortie::cli {

// Scripts that complete these commands, their flags and the flags' values.
std::string bash_completions(std::span<const Command> commands);
std::string zsh_completions(std::span<const Command> commands);
std::string fish_completions(std::span<const Command> commands);

}  // namespace sortie::cli
