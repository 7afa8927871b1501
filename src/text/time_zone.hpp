#pragma once

#include <chrono>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "text/timestamp.hpp"

namespace sortie {

struct TimeZone {
  // The offset from UTC at each moment, which is counted in UTC from 1970.
  using Offsets = std::function<std::chrono::seconds(std::chrono::seconds)>;

  std::string name;
  Offsets offset_at;

  // The moments that a time may stand for, each with an offset. There are two if it has none of its
  // own and the clocks repeat or skip it: first by the clock before the change, then by that after.
  [[nodiscard]] std::vector<Timestamp> readings(const Timestamp& time) const;

  // The same moment on this zone's clock. A time without an offset is on it already.
  [[nodiscard]] Timestamp local(const Timestamp& time) const;
};

// An offset such as "-08:00", an IANA name such as "America/Chicago", or a POSIX rule such as
// "JST-9" or "CST6CDT,M3.2.0,M11.1.0".
std::optional<TimeZone> find_time_zone(std::string_view name);

// The complaint about a name that find_time_zone refuses, and the cure.
std::string unknown_time_zone(std::string_view name);

// Whether any clock at this longitude is that far ahead of UTC, summer or winter.
bool fits_longitude(std::chrono::minutes offset, double longitude, double slack_hours = 0);

}  // namespace sortie
