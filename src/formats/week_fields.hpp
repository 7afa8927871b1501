#pragma once

#include <vector>

#include "base/quantity.hpp"
#include "text/field.hpp"

// The fields of something that comes round each week.
namespace sortie::formats {

// The time since midnight.
Seconds read_clock_time(const Field& field);

// A record's `days`, with Monday as 0. Without any, it is every day.
std::vector<int> read_days(const Field& period);

// "Monday" for 0.
std::string_view weekday_name(int day);

// The time of day of a moment, such as "07:30".
std::string clock_text(Seconds moment);

}  // namespace sortie::formats
