#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "text/json.hpp"

namespace sortie::audit {

struct ReplayRequest {
  std::filesystem::path log;
  // If the log knows this system, it stands in for missing copies. If not, it replaces them all.
  std::optional<std::filesystem::path> system;
  std::size_t threads = 0;  // In place of those recorded. Zero means one for each core.
};

// A line that was not reproduced.
struct ReplayProblem {
  std::size_t line = 0;
  std::string message;
  // The rest is for a record that came out differently.
  std::vector<std::string> fields;
  std::vector<std::string> causes;  // Of "version", "platform" and "system", those that differ.
  Json recorded;                    // The orders, or the error.
  Json replayed;
};

struct ReplayResult {
  static constexpr std::size_t kMostListed = 1000;

  std::size_t reproduced = 0;
  std::size_t different = 0;
  std::size_t failed = 0;  // Damaged lines, and records whose system or options are not to be had.
  std::size_t unread = 0;  // Records of a state that was never read, so nothing can be repeated.
  std::size_t torn = 0;
  std::size_t lost = 0;  // As the log itself says.
  std::vector<ReplayProblem> problems;
  std::vector<std::string> warnings;

  [[nodiscard]] std::size_t records() const { return reproduced + different + failed + unread; }
  [[nodiscard]] bool is_ok() const { return different + failed == 0; }
};

// Decides each recorded state again. Throws an InputError if the log or the given system is
// unusable as a whole.
ReplayResult replay(const ReplayRequest& request);

}  // namespace sortie::audit
