#pragma once

#include <cstddef>

// What any reader of text refuses. docs/formats.md lists them.
namespace sortie::limits {

inline constexpr std::size_t kMegabyte = std::size_t{1} << 20U;
inline constexpr std::size_t kMpsBytes = 256 * kMegabyte;
inline constexpr std::size_t kCsvRowBytes = kMegabyte;
inline constexpr std::size_t kJsonDepth = 64;
inline constexpr std::size_t kJsonValues = 1'000'000;
inline constexpr std::size_t kIdBytes = 200;

}  // namespace sortie::limits
