#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace sortie::test {

// An MPS file, perhaps compressed, with its optimum if that is known.
struct StoredProgram {
  std::string name;
  std::filesystem::path file;
  std::optional<double> optimum;
};

// The .mps and .mps.gz files of a folder, by name. The optima come from its optima.csv, if any.
std::vector<StoredProgram> list_programs(const std::filesystem::path& folder);

// The bytes of a file, unpacked if it is gzipped.
std::string read_unpacked(const std::filesystem::path& file);

// Whether two objectives agree to 1e-6, relative to the larger of the expected one and 1.
bool objectives_agree(double found, double expected);

}  // namespace sortie::test
