#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <string_view>

#include "base/quantity.hpp"

namespace sortie {

// A moment as it was written.
struct Timestamp {
  std::chrono::microseconds wall_clock{};  // Since 1970-01-01 00:00 on the same clock.
  std::optional<std::chrono::minutes> utc_offset;

  // The wall clock counted from the Monday before, which is what picks the demand.
  [[nodiscard]] Seconds time_of_week() const;

  // The true time since `earlier`. If either lacks an offset, both are on the same clock.
  [[nodiscard]] Seconds since(const Timestamp& earlier) const;

  [[nodiscard]] Timestamp plus(Seconds span) const;
};

// An ISO 8601 date and time. Seconds, their fraction and the offset are optional, and a space may
// stand for the T.
std::optional<Timestamp> parse_timestamp(std::string_view text);

// A time of day and perhaps an offset, "Z", "UTC" or "GMT", as that time on 1970-01-01. Its hour
// may be 24.
std::optional<Timestamp> parse_clock(std::string_view text);

std::string format_timestamp(const Timestamp& time);

// Such as "-03:30".
std::string format_utc_offset(std::chrono::minutes offset);

// "6:30", "06:30:00" or "6:30 PM" as the time since midnight, up to "24:00".
std::optional<Seconds> parse_time_of_day(std::string_view text);

// "mon" or "Monday" as 0, up to "sun" as 6.
std::optional<int> parse_weekday(std::string_view text);

}  // namespace sortie
