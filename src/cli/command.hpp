#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

namespace sortie::cli {

class Arguments;

enum class ExitCode : std::uint8_t {
  kDone = 0,
  kFault = 1,
  kBadInput = 2,
  kOverBudget = 3,
  kNotReproduced = 3,
  kInterrupted = 130,
};

struct Flag {
  std::string name;   // Without the dashes.
  std::string value;  // What the help calls its value, such as "FILE". Empty for a switch.
  std::string help;
  std::vector<std::string> choices;  // For a shell to offer, where `value` does not list them.
};

// Every command also takes --format and --help. It reports bad input by throwing InputError.
struct Command {
  std::string name;
  std::string summary;
  std::string usage;  // What follows the name, such as "STATE --system FILE".
  std::string example;
  std::size_t least_operands = 0;
  std::size_t most_operands = 0;
  std::vector<Flag> flags;
  ExitCode (*run)(const Arguments&) = nullptr;
};

// Each has a file of its own, and a line in the table in main.cpp.
Command decide_command();
Command serve_command();
Command watch_command();
Command replay_command();
Command shadow_command();
Command check_command();
Command calibrate_command();
Command points_command();
Command roads_command();
Command plan_command();
Command lp_command();
Command simulate_command();
Command merge_command();
Command bench_command();
Command demo_command();
Command completions_command();
Command manpage_command();

std::vector<Command> all_commands();

}  // namespace sortie::cli
