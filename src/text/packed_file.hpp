#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>

namespace sortie {

// A file that the build put into the program, by cmake/Embed.cmake.
struct PackedFile {
  std::string_view name;
  std::string_view deflated;
  std::size_t size = 0;

  [[nodiscard]] std::string content() const;
};

}  // namespace sortie
