#include "formats/state_clock.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "text/text.hpp"

namespace sortie::formats {
namespace {

// Clocks in vehicles and servers differ by this much without anything being wrong.
constexpr Seconds kClockSkew{300};

constexpr std::string_view kZoneCure = R"(Set "timezone" in the system file)";

bool is_future(Seconds age) { return age + kClockSkew < Seconds{}; }

}  // namespace

Timestamp read_timestamp(const Field& field) {
  const std::optional<Timestamp> time = parse_timestamp(field.text());
  if (!time) {
    field.fail(
        fmt::format("{} is not an ISO 8601 date and time. Write it as 2026-03-06T18:04:12-03:00",
                    in_quotes(field.text())));
  }
  return *time;
}

std::string span_text(Seconds span) {
  if (span < 2 * kHour) return fmt::format("{:.1f} min", span / kMinute);
  if (span < 2 * kDay) return fmt::format("{:.1f} hours", span / kHour);
  if (span < 730 * kDay) return fmt::format("{:.0f} days", span / kDay);
  return fmt::format("{:.0f} years", span / kDay / 365.25);
}

StateClock::StateClock(const Timestamp& time, std::span<const Timestamp> other_times,
                       std::optional<TimeZone> zone)
    : zone_(std::move(zone)), now_(time) {
  if (!zone_) {
    is_mixed_ = std::ranges::any_of(other_times, [&](const Timestamp& other) {
      return other.utc_offset.has_value() != time.utc_offset.has_value();
    });
    return;
  }
  // The first reading holds, unless more of the state would then be yet to happen.
  const std::vector<Timestamp> readings = zone_->readings(time);
  now_ = *std::ranges::min_element(readings, {}, [&](const Timestamp& now) {
    return std::ranges::count_if(
        other_times, [&](const Timestamp& other) { return is_future(elapsed(now, other)); });
  });
  is_skipped_ = !time.utc_offset && local_time().wall_clock != time.wall_clock;
}

std::vector<std::string> StateClock::doubts(double longitude) const {
  std::vector<std::string> found;
  if (is_skipped_) {
    found.push_back(
        fmt::format("the clocks skip this time as they go forward, so it is taken to be {}. Check "
                    "the sender's clock",
                    format_timestamp(local_time())));
  }
  // Generous, because only the wall clock is used, and this doubt comes back in every decision.
  constexpr double kSlackHours = 1.25;
  if (!zone_ && now_.utc_offset && !fits_longitude(*now_.utc_offset, longitude, kSlackHours)) {
    found.push_back(
        fmt::format("the UTC offset {} does not fit the longitude {:.0f}, so demand and traffic "
                    "may be those of the wrong hour. {}, or send local times",
                    format_utc_offset(*now_.utc_offset), longitude, kZoneCure));
  }
  if (is_mixed_) {
    found.push_back(
        fmt::format("some of the state's times have a UTC offset and some have none. They are "
                    "taken to be on one clock, so waits may be hours out. {}",
                    kZoneCure));
  }
  return found;
}

StateClock::Age StateClock::age_of(const Timestamp& moment) const {
  const Seconds age = elapsed(now_, moment);
  if (!is_future(age)) return {std::max(age, Seconds{}), {}};
  const Seconds ahead = Seconds{} - age;
  if (may_have_gone_back(moment, ahead)) {
    return {kHour - ahead,
            fmt::format("{} after the state's time. The clocks may have gone back, so it is taken "
                        "to be {} ago. {}",
                        span_text(ahead), span_text(kHour - ahead), kZoneCure)};
  }
  return {{},
          fmt::format(
              "{} after the state's time, and is taken to be now. Check the clocks and UTC offsets",
              span_text(ahead))};
}

Seconds StateClock::time_until(const Timestamp& moment) const {
  if (!zone_) return moment.since(now_);
  const std::vector<Timestamp> readings = zone_->readings(moment);
  const Seconds first = readings.front().since(now_);
  return first >= Seconds{} ? first : std::max(first, readings.back().since(now_));
}

Seconds StateClock::time_until_first(const Timestamp& moment) const {
  return (zone_ ? zone_->readings(moment).front() : moment).since(now_);
}

// Of two readings, that on the same side of the change as `now` is the likelier, if it is past.
Seconds StateClock::elapsed(const Timestamp& now, const Timestamp& moment) const {
  if (!zone_) return now.since(moment);
  std::vector<Timestamp> readings = zone_->readings(moment);
  if (readings.back().utc_offset == now.utc_offset) std::ranges::reverse(readings);
  const Seconds likelier = now.since(readings.front());
  return is_future(likelier) ? std::max(likelier, now.since(readings.back())) : likelier;
}

// Wherever clocks go back, the hour that they repeat lies between 22:00 and 04:00.
bool StateClock::may_have_gone_back(const Timestamp& moment, Seconds ahead) const {
  if (zone_ || (now_.utc_offset && moment.utc_offset) || ahead > kHour) return false;
  const double hour = std::fmod(now_.time_of_week() / kHour, 24);
  return hour >= 22 || hour < 4;
}

}  // namespace sortie::formats
