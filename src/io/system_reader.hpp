#pragma once

#include <filesystem>
#include <optional>

#include "io/file.hpp"
#include "io/findings.hpp"
#include "io/site_codes.hpp"
#include "model/system.hpp"

namespace sortie::io {

// Reads a system file with its demand table and travel matrix. Throws the first InputError.
System load_system(const std::filesystem::path& path);

// For when the matrix is still to be made, or is out of date.
System load_system_without_matrix(const std::filesystem::path& path);

// As load_system, but every error and warning goes to `findings`. Empty after any error. The file's
// code tables, which only the readers of states and logs need, go to `codes`.
std::optional<System> read_system(const std::filesystem::path& path, Findings& findings,
                                  SiteCodes* codes = nullptr,
                                  const FileOpener& open = open_from_disk);

}  // namespace sortie::io
