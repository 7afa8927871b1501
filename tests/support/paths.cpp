#include "support/paths.hpp"

#include <cstdlib>

namespace sortie::test {

std::filesystem::path source_path(std::string_view relative) {
  return std::filesystem::path(SORTIE_SOURCE_DIR) / relative;
}

std::optional<std::filesystem::path> data_path(std::string_view relative) {
  const char* root = std::getenv("SORTIE_DATA");
  if (root == nullptr) return std::nullopt;
  // Tests run in the build folder, so a relative root is taken from the checkout.
  std::filesystem::path path = source_path(root) / relative;
  if (!std::filesystem::exists(path)) return std::nullopt;
  return path;
}

}  // namespace sortie::test
