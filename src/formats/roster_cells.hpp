#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "base/quantity.hpp"

// Times and days as people type them into a rota, and as spreadsheets save them.
namespace sortie::formats {

// Two times of day. The second may be on the next day.
struct Hours {
  Seconds from;
  Seconds to;
  bool lacks_am_or_pm = false;  // As "9-5" does.
};

// "07:00", "0700", "7am", "7.30", "noon" or a fraction of a day, as the time since midnight.
std::optional<Seconds> parse_rota_time(std::string_view cell);

std::optional<Hours> parse_hours(std::string_view from, std::string_view to);

// "07:00-19:00", or several such spans.
std::optional<std::vector<Hours>> parse_hours_list(std::string_view cell);

// "Mon-Fri", "Sat, Sun", "weekdays" or "daily", with Monday as 0. They are in order, each once.
std::optional<std::vector<int>> parse_day_list(std::string_view cell);

// "30", "30 min", "1 h" or "0:30".
std::optional<Seconds> parse_break_length(std::string_view cell);

// Blank, or a word such as OFF.
bool means_off(std::string_view cell);

}  // namespace sortie::formats
