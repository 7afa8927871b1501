#pragma once

#include <optional>
#include <string_view>

#include "text/table/piece_stream.hpp"

namespace sortie {

// An encoding with one byte for each character, and ASCII in its lower half.
struct CodePage {
  std::string_view name;
  std::u16string_view upper_half;
};

// By a name such as "windows-1251", "cp1251", "ISO-8859-2" or "latin2". Empty for UTF-8 and UTF-16,
// which need no naming. Throws an InputError, which names `flag`, for any other.
std::optional<CodePage> find_code_page(std::string_view name, std::string_view flag);

// The text in UTF-8. One that is plainly Unicode already is left as it is.
SharedStream in_utf8(SharedStream input, const CodePage& page);

}  // namespace sortie
