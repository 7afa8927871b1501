#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>

// A failure throws std::system_error.
namespace sortie::os {

// It stops once it has more than `most_bytes`.
std::string read_whole(const std::filesystem::path& path, std::size_t most_bytes);

// Whenever the program or the power stops, `path` has its old content or all of the new.
void replace_whole(const std::filesystem::path& path, std::string_view content);

// Removes the hidden files that replace_whole leaves in a folder if it is killed.
void clear_leftovers(const std::filesystem::path& folder);

}  // namespace sortie::os
