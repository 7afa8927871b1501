#pragma once

#include <filesystem>
#include <optional>
#include <string_view>

namespace sortie::test {

// A file or folder of the checkout, such as "fixtures/demo".
std::filesystem::path source_path(std::string_view relative);

// A file or folder below $SORTIE_DATA. Empty if it is not there, and then the caller skips.
std::optional<std::filesystem::path> data_path(std::string_view relative);

}  // namespace sortie::test
