#include "formats/file_opener.hpp"

#include "formats/limits.hpp"

namespace sortie::formats {

std::size_t max_bytes_for(std::string_view role) {
  if (role == "system") return limits::kSystemBytes;
  if (role == "demand") return limits::kDemandBytes;
  if (role == "roster") return limits::kRosterBytes;
  if (role == "matrix") return limits::kMatrixBytes;
  return role == "list" ? limits::kListBytes : limits::kStateBytes;
}

std::unique_ptr<std::istream> open_from_disk(std::string_view role,
                                             const std::filesystem::path& path) {
  return std::make_unique<std::ifstream>(open_file(path, max_bytes_for(role)));
}

}  // namespace sortie::formats
