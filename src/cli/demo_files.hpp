#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace sortie::cli {

struct DemoFile {
  std::string_view name;
  std::string content;
};

// The city in fixtures/demo, as it was when the program was built.
std::vector<DemoFile> demo_files();

}  // namespace sortie::cli
