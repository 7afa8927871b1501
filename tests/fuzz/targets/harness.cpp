#include "fuzz/targets/harness.hpp"

#include <algorithm>
#include <random>
#include <stdexcept>
#include <string>

#include "formats/system_reader.hpp"
#include "fuzz/targets/targets.hpp"
#include "support/paths.hpp"
#include "text/file.hpp"
#include "text/text.hpp"

namespace sortie::fuzz {
namespace {

namespace fs = std::filesystem;

struct ScratchFolder {
  ScratchFolder() { create_folder(path); }
  ~ScratchFolder() { fs::remove_all(path); }

  fs::path path =
      fs::temp_directory_path() / ("sortie-fuzz-" + std::to_string(std::random_device()()));
};

City load_demo_city() {
  City city{formats::load_system(test::source_path("fixtures/demo/system.json")), {}};
  city.codes.status.add("AQ", static_cast<std::size_t>(UnitStatus::kAtStation));
  city.codes.call_type.add("1", 0);
  city.codes.unit_type.add("Medic", 1);
  city.system.call_types.back().interrupts_break = true;
  return city;
}

City with_diversion_and_plans(City city) {
  constexpr CallTypeIndex kA{0};
  constexpr CallTypeIndex kB{1};
  constexpr CallTypeIndex kC{2};
  constexpr CallTypeIndex kD{3};
  city.system.diversion.emplace();
  city.system.call_types[kB].transport_probability = 0;
  city.system.call_types[kC].needs = {kA, kA};
  city.system.call_types[kD].needs = {kD, kB};
  return city;
}

}  // namespace

void require(bool holds, std::string_view property) {
  if (!holds) throw std::logic_error("this does not hold: " + std::string(property));
}

std::size_t pick(std::string_view bytes, std::size_t choices) {
  return std::hash<std::string_view>()(bytes) % choices;
}

std::string_view take_part(std::string_view& bytes) {
  const std::string_view part = bytes.substr(0, bytes.find('\f'));
  bytes.remove_prefix(std::min(bytes.size(), part.size() + 1));
  return part;
}

fs::path scratch_file(std::string_view name, std::string_view content) {
  static const ScratchFolder kFolder;
  fs::path path = kFolder.path / name;
  // Some file systems flush a file that is overwritten, which is many times slower.
  fs::remove(path);
  write_file(path, content);
  return path;
}

const City& demo_city() {
  static const City kCity = load_demo_city();
  return kCity;
}

const City& city_for(std::string_view bytes) {
  static const City kPlanned = with_diversion_and_plans(demo_city());
  const auto has = [&](std::string_view word) {
    return bytes.find(word) != std::string_view::npos;
  };
  return has("reassigned") || has("attended_by") ? kPlanned : demo_city();
}

std::vector<fs::path> seed_files(const Target& target) {
  std::vector<fs::path> files;
  for (const fs::path& path : fs::recursive_directory_iterator(test::source_path("fixtures"))) {
    // A release's states and tables are for a system of their own, and so are the live demo's.
    const std::string folder = path.parent_path().filename().string();
    if (folder.starts_with("release-") || folder == "live") continue;
    if (fits_pattern(path.filename().string(), target.fixtures)) files.push_back(path);
  }
  const fs::path own = test::source_path("tests/fuzz/seeds") / target.name;
  files.insert(files.end(), fs::directory_iterator(own), fs::directory_iterator());
  std::ranges::sort(files);
  return files;
}

}  // namespace sortie::fuzz
