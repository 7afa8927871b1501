#pragma once

#include <chrono>
#include <functional>
#include <optional>
#include <string_view>

namespace sortie {

// The offset from UTC at each moment, which is counted in UTC from 1970.
using TimeZone = std::function<std::chrono::seconds(std::chrono::seconds)>;

// An offset such as "-08:00", a name in the computer's time zone database such as
// "America/Chicago", or a POSIX rule such as "JST-9" or "CST6CDT,M3.2.0,M11.1.0".
std::optional<TimeZone> find_time_zone(std::string_view name);

}  // namespace sortie
