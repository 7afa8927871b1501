#pragma once

#include <algorithm>
#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "lp/mps/mps_reader.hpp"
#include "oracle/netlib.hpp"
#include "support/paths.hpp"

namespace sortie::bench {

// The programs that the arguments `[FOLDER] [NAME…]` ask for. The default folder is Netlib's.
inline std::vector<test::StoredProgram> select_programs(std::span<char*> arguments) {
  std::optional<std::filesystem::path> folder = test::data_path("netlib");
  if (!arguments.empty() && std::filesystem::is_directory(arguments.front())) {
    folder = arguments.front();
    arguments = arguments.subspan(1);
  }
  if (!folder) return {};
  std::vector<test::StoredProgram> programs = test::list_programs(*folder);
  if (!arguments.empty()) {
    std::erase_if(programs, [&](const test::StoredProgram& program) {
      return std::find(arguments.begin(), arguments.end(), program.name) == arguments.end();
    });
  }
  return programs;
}

// Through the product's reader, so that a known optimum checks that too.
inline lp::Problem read_program(const test::StoredProgram& program) {
  return lp::read_mps(test::read_unpacked(program.file), program.name).problem;
}

}  // namespace sortie::bench
