#pragma once

#include <functional>
#include <memory>

#include "text/file.hpp"

namespace sortie::formats {

// Supplies a reader with a file, so that it can be noted or come from a copy. Its role is "system",
// "demand", "roster", "matrix", "units", "calls", "hospitals" or "list".
using FileOpener = std::function<std::unique_ptr<std::istream>(std::string_view role,
                                                               const std::filesystem::path& path)>;
std::size_t max_bytes_for(std::string_view role);
std::unique_ptr<std::istream> open_from_disk(std::string_view role,
                                             const std::filesystem::path& path);

}  // namespace sortie::formats
