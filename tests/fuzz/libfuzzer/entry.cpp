// Runs the target that FUZZ_TARGET names under libFuzzer, with its seeds and dictionary.
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <string>

#include "fuzz/targets/targets.hpp"
#include "support/paths.hpp"

namespace sortie::fuzz {
namespace {

const Target& chosen_target() {
  const char* const name = std::getenv("FUZZ_TARGET");
  for (const Target& target : kTargets) {
    if (name != nullptr && target.name == name) return target;
  }
  std::string message = "There is no such target. FUZZ_TARGET must be one of:";
  for (const Target& target : kTargets) message.append(" ").append(target.name);
  std::fprintf(stderr, "%s\n", message.c_str());
  std::exit(2);
}

std::vector<std::string> own_flags(const Target& target) {
  std::string seeds = "-seed_inputs=";
  for (const std::filesystem::path& path : seed_files(target)) seeds += path.string() + ",";
  seeds.pop_back();
  const std::filesystem::path folder = test::source_path("tests/fuzz/dictionaries");
  return {seeds, "-dict=" + (folder / target.name).string() + ".dict",
          "-max_len=" + std::to_string(target.most_bytes), "-entropic_scale_per_exec_time=1"};
}

}  // namespace
}  // namespace sortie::fuzz

// NOLINTBEGIN(readability-identifier-naming): libFuzzer sets these names.
extern "C" int LLVMFuzzerInitialize(int* count, char*** words) {
  static std::vector<std::string> flags = sortie::fuzz::own_flags(sortie::fuzz::chosen_target());
  static std::vector<char*> all(*words, *words + *count);
  for (std::string& flag : flags) all.insert(all.begin() + 1, flag.data());
  *count = static_cast<int>(all.size());
  *words = all.data();
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const sortie::fuzz::Target& target = sortie::fuzz::chosen_target();
  target.run({reinterpret_cast<const char*>(data), size});
  return 0;
}
// NOLINTEND(readability-identifier-naming)
