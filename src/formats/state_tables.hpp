#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "formats/file_opener.hpp"
#include "formats/state_reader.hpp"

namespace sortie::formats {

// A state as CSV files.
struct StateTables {
  std::filesystem::path units;
  std::optional<std::filesystem::path> calls;
  std::optional<std::string> time;  // By default, the latest in the tables.
  Json event;                       // As in a state file.
  std::optional<std::filesystem::path> hospitals{};
  FileOpener open = open_from_disk;
};

// Bad rows fare as the bad records of a state file do. Empty after any error.
std::optional<LoadedState> read_state(const System& system, const StateTables& tables,
                                      Findings& findings, const SiteCodes& codes);

}  // namespace sortie::formats
