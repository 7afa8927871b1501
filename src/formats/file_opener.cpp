#include "formats/file_opener.hpp"

#include <algorithm>

#include "formats/limits.hpp"

namespace sortie::formats {

std::size_t max_bytes_for(std::string_view role) {
  if (role == "system") return limits::kSystemBytes;
  if (role == "demand") return limits::kDemandBytes;
  if (role == "roster") return limits::kRosterBytes;
  if (role == "matrix") return limits::kMatrixBytes;
  if (role == "map") return limits::kMapBytes;
  return role == "list" ? limits::kListBytes : limits::kStateBytes;
}

std::unique_ptr<std::istream> open_from_disk(std::string_view role,
                                             const std::filesystem::path& path) {
  return std::make_unique<std::ifstream>(open_file(path, max_bytes_for(role)));
}

// Windows takes either slash, so a file written there can work everywhere.
std::filesystem::path read_path(const Field& field, const std::filesystem::path& folder) {
  std::string name = field.text();
  std::ranges::replace(name, '\\', '/');
  // MinGW would put the folder's drive in front of a share.
  return name.starts_with("//") ? path_from_utf8(name) : folder / path_from_utf8(name);
}

std::unique_ptr<std::istream> open_named(const FileOpener& open, std::string_view role,
                                         const Field& field, const std::filesystem::path& path) {
  try {
    return open(role, path);
  } catch (const InputError& error) {
    field.fail(error.what());
  }
}

}  // namespace sortie::formats
