#include <cmath>

#include "fuzz/targets/harness.hpp"
#include "fuzz/targets/targets.hpp"
#include "io/log/time_cell.hpp"
#include "io/log/time_zone.hpp"

namespace sortie::fuzz {
namespace {

bool is_sound_time(const std::optional<io::Timestamp>& time) {
  if (!time) return false;
  const std::optional<io::Timestamp> copy = io::parse_timestamp(io::format_timestamp(*time));
  require(copy && copy->wall_clock == time->wall_clock && copy->utc_offset == time->utc_offset,
          "a time reads back as it is written");
  const Seconds within = time->time_of_week();
  require(within >= Seconds{} && within < kWeek, "a time lies in its week");
  const io::Timestamp later = time->plus(kWeek);
  require(later.since(*time) == kWeek && later.time_of_week() == within, "weeks repeat");
  return true;
}

bool is_sound_zone(std::string_view name) {
  const std::optional<io::TimeZone> zone = io::find_time_zone(name);
  if (!zone) return false;
  for (const int day : {400, 20'500, 20'650, 47'000}) {
    require(std::chrono::abs((*zone)(std::chrono::days(day))) <= std::chrono::hours(26),
            "an offset is about a day at most");
  }
  return true;
}

}  // namespace

bool try_timestamp(std::string_view bytes) {
  using enum io::DateOrder;
  bool is_accepted = is_sound_zone(bytes);
  for (const std::optional<io::Timestamp>& time :
       {io::parse_timestamp(bytes), io::parse_clock(bytes), io::parse_time_number(bytes),
        io::parse_time_cell(bytes, kMonthFirst), io::parse_time_cell(bytes, kDayFirst),
        io::parse_time_cell(bytes, kYearFirst)}) {
    is_accepted = is_sound_time(time) || is_accepted;
  }
  const Seconds time_of_day = io::parse_time_of_day(bytes).value_or(Seconds{});
  require(time_of_day >= Seconds{} && time_of_day <= kDay, "a time of day lies in the day");
  return is_accepted;
}

}  // namespace sortie::fuzz
