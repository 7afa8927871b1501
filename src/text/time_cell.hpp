#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "text/timestamp.hpp"

namespace sortie {

// How to read a date whose fields are all one or two digits, or all but the last.
enum class DateOrder : std::uint8_t { kMonthFirst, kDayFirst, kYearFirst };

// A date in any common form, and then perhaps a time of day and an offset. Without a time it is
// midnight. 24:22 is 00:22 of the date written, as on a clock that counts hours from 1 to 24.
// Dates before 1971 or after 2099 are placeholders, and are not read.
std::optional<Timestamp> parse_time_cell(std::string_view text, DateOrder order);

// What parse_clock reads, and also 14.35.10, 14h35 and 2:35 p. m.
std::optional<Timestamp> parse_clock_cell(std::string_view text);

// Unix seconds or milliseconds, which are UTC, or a spreadsheet's count of days.
std::optional<Timestamp> parse_time_number(std::string_view text);

}  // namespace sortie
