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

}  // namespace sortie::formats
