#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

namespace sortie {

// The number in up to four bytes, the most significant first.
std::uint32_t big_endian(std::string_view bytes);

// Unpacks deflated data (RFC 1951) into `plain`. Returns false unless it is sound and comes to
// exactly `size` bytes.
bool inflate_bare(std::string_view packed, std::size_t size, std::string& plain);

// The same for zlib's format (RFC 1950), which adds a checksum.
bool inflate_zlib(std::string_view packed, std::size_t size, std::string& plain);

}  // namespace sortie
