#include <cmath>

#include "fuzz/targets/harness.hpp"
#include "fuzz/targets/targets.hpp"
#include "text/time_cell.hpp"
#include "text/time_zone.hpp"

namespace sortie::fuzz {
namespace {

bool is_sound_time(const std::optional<Timestamp>& time) {
  if (!time) return false;
  const std::optional<Timestamp> copy = parse_timestamp(format_timestamp(*time));
  require(copy && copy->wall_clock == time->wall_clock && copy->utc_offset == time->utc_offset,
          "a time reads back as it is written");
  const Seconds within = time->time_of_week();
  require(within >= Seconds{} && within < kWeek, "a time lies in its week");
  const Timestamp later = time->plus(kWeek);
  require(later.since(*time) == kWeek && later.time_of_week() == within, "weeks repeat");
  return true;
}

bool is_sound_zone(std::string_view name) {
  const std::optional<TimeZone> zone = find_time_zone(name);
  if (!zone) return false;
  for (const int day : {400, 20'500, 20'650, 47'000}) {
    require(std::chrono::abs(zone->offset_at(std::chrono::days(day))) <= std::chrono::hours(26),
            "an offset is about a day at most");
    for (const Timestamp& reading : zone->readings({std::chrono::days(day), {}})) {
      require(zone->local(reading).since(reading) == Seconds{},
              "a moment is the same on any clock");
    }
  }
  return true;
}

}  // namespace

bool try_timestamp(std::string_view bytes) {
  using enum DateOrder;
  bool is_accepted = is_sound_zone(bytes);
  for (const std::optional<Timestamp>& time :
       {parse_timestamp(bytes), parse_clock(bytes), parse_time_number(bytes),
        parse_time_cell(bytes, kMonthFirst), parse_time_cell(bytes, kDayFirst),
        parse_time_cell(bytes, kYearFirst)}) {
    is_accepted = is_sound_time(time) || is_accepted;
  }
  const Seconds time_of_day = parse_time_of_day(bytes).value_or(Seconds{});
  require(time_of_day >= Seconds{} && time_of_day <= kDay, "a time of day lies in the day");
  return is_accepted;
}

}  // namespace sortie::fuzz
