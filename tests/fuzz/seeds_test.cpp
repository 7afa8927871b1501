#include <gtest/gtest.h>

#include "formats/limits.hpp"
#include "fuzz/targets/targets.hpp"
#include "text/file.hpp"

namespace sortie::fuzz {
namespace {

// A seed that is refused gives the fuzzer no way into the code behind the reader, so each must be
// accepted unless it is named as bad.
TEST(FuzzSeeds, AreAcceptedAndKeepEveryProperty) {
  for (const Target& target : kTargets) {
    for (const std::filesystem::path& path : seed_files(target)) {
      SCOPED_TRACE(path.string());
      const bool is_bad = path.filename().string().starts_with("bad-");
      EXPECT_EQ(target.run(read_file(path, limits::kMegabyte)), !is_bad);
    }
  }
}

TEST(FuzzSeeds, KeepEveryPropertyWhenCutShort) {
  for (const Target& target : kTargets) {
    for (const std::filesystem::path& path : seed_files(target)) {
      const std::string bytes = read_file(path, limits::kMegabyte).substr(0, 2000);
      for (std::size_t size = 0; size < bytes.size(); size += 1 + bytes.size() / 8) {
        EXPECT_NO_THROW(target.run(bytes.substr(0, size))) << path << " at " << size;
      }
    }
  }
}

}  // namespace
}  // namespace sortie::fuzz
