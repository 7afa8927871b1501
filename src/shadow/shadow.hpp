#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "shadow/tally.hpp"

// Shadow mode: what dispatchers did with the advice in an audit log, judged from the states that
// followed it.
namespace sortie::shadow {

struct Request {
  std::vector<std::filesystem::path> logs;
  std::optional<std::filesystem::path> system;  // For records whose own is not to be found.
  Seconds grace{180};                           // The time that a dispatcher has to act.
  std::size_t most_listed = 20;
};

struct Result {
  Tally tally;
  Seconds grace;
  std::string system_name{};
  std::size_t decisions = 0;
  std::size_t refused = 0;  // Records of a state that got an error.
  std::size_t skipped = 0;  // Lines that are torn or damaged, out of order, or without a system.
  std::optional<Timestamp> first{};
  std::optional<Timestamp> last{};
  std::vector<std::string> warnings{};
};

// Reads one line at a time. Throws an InputError if a log cannot be read, or none has a decision.
Result judge_logs(const Request& request);

}  // namespace sortie::shadow
