#pragma once

#include <filesystem>
#include <optional>

#include "io/findings.hpp"
#include "model/system.hpp"

namespace sortie::io {

// Reads a system file and its demand table. Throws the first InputError.
System load_system(const std::filesystem::path& path);

// The same, but every error and warning goes to `findings`. Empty after any error.
std::optional<System> read_system(const std::filesystem::path& path, Findings& findings);

}  // namespace sortie::io
