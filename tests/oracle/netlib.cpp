#include "oracle/netlib.hpp"

#include <CoinFileIO.hpp>
#include <algorithm>
#include <array>
#include <cmath>
#include <fstream>
#include <map>
#include <memory>

namespace sortie::test {
namespace {

std::map<std::string, double> read_optima(const std::filesystem::path& file) {
  std::map<std::string, double> optima;
  std::ifstream in(file);
  std::string line;
  std::getline(in, line);  // The header.
  while (std::getline(in, line)) {
    const std::size_t comma = line.find(',');
    if (comma == std::string::npos) continue;
    optima[line.substr(0, comma)] = std::stod(line.substr(comma + 1));
  }
  return optima;
}

}  // namespace

std::vector<StoredProgram> list_programs(const std::filesystem::path& folder) {
  const std::map<std::string, double> optima = read_optima(folder / "optima.csv");
  std::vector<StoredProgram> programs;
  for (const std::filesystem::path& file : std::filesystem::directory_iterator(folder)) {
    const std::filesystem::path plain = file.extension() == ".gz" ? file.stem() : file.filename();
    if (plain.extension() != ".mps") continue;
    StoredProgram program{plain.stem().string(), file, std::nullopt};
    if (const auto found = optima.find(program.name); found != optima.end()) {
      program.optimum = found->second;
    }
    programs.push_back(std::move(program));
  }
  std::ranges::sort(programs, {}, &StoredProgram::name);
  return programs;
}

std::string read_unpacked(const std::filesystem::path& file) {
  const std::unique_ptr<CoinFileInput> input(CoinFileInput::create(file.string()));
  std::string bytes;
  std::array<char, 4096> buffer{};
  while (true) {
    const int count = input->read(buffer.data(), static_cast<int>(buffer.size()));
    if (count <= 0) return bytes;
    bytes.append(buffer.data(), static_cast<std::size_t>(count));
  }
}

bool objectives_agree(double found, double expected) {
  return std::abs(found - expected) <= 1e-6 * std::max(1.0, std::abs(expected));
}

}  // namespace sortie::test
