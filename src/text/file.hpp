#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <fstream>
#include <string>
#include <string_view>

namespace sortie {

// Paths are UTF-8 in files and messages, whatever the platform keeps them in.
std::filesystem::path path_from_utf8(std::string_view text);
std::string path_text(const std::filesystem::path& path);

// Each of these throws an InputError that names the file and the cause.
std::ifstream open_file(const std::filesystem::path& path, std::size_t max_bytes = SIZE_MAX);
std::string read_bytes(std::istream& input, std::size_t max_bytes, std::string_view source_name);
std::string read_file(const std::filesystem::path& path, std::size_t max_bytes);
void write_file(const std::filesystem::path& path, std::string_view content);
void create_folder(const std::filesystem::path& path);

// Throws an InputError if `size` passes the limit.
void check_size(std::size_t size, std::size_t max_bytes, std::string_view source_name);

}  // namespace sortie
