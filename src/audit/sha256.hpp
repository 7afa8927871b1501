#pragma once

#include <string>
#include <string_view>

namespace sortie::audit {

// The digest of FIPS 180-4.
std::string sha256_bytes(std::string_view bytes);

// The same as 64 lower-case hexadecimal digits.
std::string sha256(std::string_view bytes);

}  // namespace sortie::audit
