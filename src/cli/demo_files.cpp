#include "cli/demo_files.hpp"

#include "text/packed_file.hpp"

namespace sortie {
std::span<const PackedFile> packed_demo();
}

namespace sortie::cli {

std::vector<DemoFile> demo_files() {
  std::vector<DemoFile> files;
  for (const PackedFile& file : packed_demo()) files.push_back({file.name, file.content()});
  return files;
}

}  // namespace sortie::cli
