#include "text/file.hpp"

#include <fmt/format.h>

#include <cerrno>
#include <system_error>

#include "sortie/error.hpp"

namespace sortie {
namespace {

[[noreturn]] void fail_on_file(const std::filesystem::path& path, std::string_view action,
                               std::error_code cause) {
  throw InputError(fmt::format("{}: cannot {}: {}. Check the path and its permissions",
                               path_text(path), action, cause.message()));
}

std::error_code last_system_error() { return {errno, std::generic_category()}; }

}  // namespace

std::filesystem::path path_from_utf8(std::string_view text) {
  return {std::u8string(text.begin(), text.end())};
}

std::string path_text(const std::filesystem::path& path) {
  const std::u8string text = path.u8string();
  return {text.begin(), text.end()};
}

std::ifstream open_file(const std::filesystem::path& path, std::size_t max_bytes) {
  std::error_code ignored;
  if (std::filesystem::is_directory(path, ignored)) {
    throw InputError(fmt::format("{}: this is a folder. Name a file in it", path_text(path)));
  }
  std::ifstream input(path, std::ios::binary);
  if (!input) fail_on_file(path, "read the file", last_system_error());
  // A pipe has no size, so whoever reads one must count as well.
  std::error_code unsized;
  const std::uintmax_t size = std::filesystem::file_size(path, unsized);
  if (!unsized) check_size(size, max_bytes, path_text(path));
  return input;
}

std::string read_bytes(std::istream& input, std::size_t max_bytes, std::string_view source_name) {
  constexpr std::streamsize kPiece = 1 << 16;
  std::string bytes;
  for (std::string piece(kPiece, '\0'); input;) {
    const auto count = static_cast<std::size_t>(input.read(piece.data(), kPiece).gcount());
    // Before the piece is added, since that could double the memory held.
    check_size(bytes.size() + count, max_bytes, source_name);
    bytes.append(piece, 0, count);
  }
  if (input.bad()) throw InputError(fmt::format("{}: reading failed part way", source_name));
  return bytes;
}

std::string read_file(const std::filesystem::path& path, std::size_t max_bytes) {
  std::ifstream input = open_file(path, max_bytes);
  return read_bytes(input, max_bytes, path_text(path));
}

void write_file(const std::filesystem::path& path, std::string_view content) {
  std::ofstream output(path, std::ios::binary);
  output << content;
  output.close();
  if (!output) fail_on_file(path, "write the file", last_system_error());
}

void create_folder(const std::filesystem::path& path) {
  std::error_code cause;
  std::filesystem::create_directories(path, cause);
  if (cause) fail_on_file(path, "create the folder", cause);
}

void check_size(std::size_t size, std::size_t max_bytes, std::string_view source_name) {
  if (size <= max_bytes) return;
  throw InputError(
      fmt::format("{}: larger than the limit of {} MB. Check that it is the right input",
                  source_name, max_bytes >> 20U));
}

}  // namespace sortie
