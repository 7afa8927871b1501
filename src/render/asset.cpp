#include "render/asset.hpp"

#include <stdexcept>

#include "text/packed_file.hpp"

namespace sortie {
std::span<const PackedFile> packed_assets();
}

namespace sortie::render {

std::string asset(std::string_view name) {
  for (const PackedFile& file : packed_assets()) {
    if (file.name == name) return file.content();
  }
  throw std::logic_error("the program was built without " + std::string(name));
}

std::string assets(std::initializer_list<std::string_view> names) {
  std::string joined;
  for (const std::string_view name : names) joined += asset(name);
  return joined;
}

}  // namespace sortie::render
