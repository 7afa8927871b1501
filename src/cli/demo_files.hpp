#pragma once

#include <span>
#include <string_view>

namespace sortie::cli {

struct DemoFile {
  std::string_view name;
  std::string_view content;
};

// The city in fixtures/demo, as it was when the program was built.
std::span<const DemoFile> demo_files();

}  // namespace sortie::cli
