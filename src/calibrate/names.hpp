#pragma once

#include <string>
#include <string_view>
#include <vector>

// A log's values, as ids and in messages.
namespace sortie::calibrate {

// The first few, each in quotes.
std::string quoted_list(const std::vector<std::string>& values);

// Free of control characters, and short enough for every row of the demand table.
std::string usable_id(std::string_view value);

// The id, with a number after it if it could be mistaken for one that is taken.
std::string unused_id(const std::string& id, const std::vector<std::string>& taken);

}  // namespace sortie::calibrate
