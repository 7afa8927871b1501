#include "text/time_zone.hpp"

#include <date/date.h>
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "text/text.hpp"
#include "text/zone_table.hpp"

// In date 3.0.1 the header does not say whose hh_mm_ss it means, and C++20 has one too.
namespace Posix {      // NOLINT(readability-identifier-naming)
using date::hh_mm_ss;  // NOLINT(misc-unused-using-decls)
}
#include <date/ptz.h>

namespace sortie {
namespace {

namespace chrono = std::chrono;
using chrono::seconds;

// The date library reads a POSIX rule, and throws if it cannot. But it checks no number's range.
seconds posix_offset(const Posix::time_zone& zone, seconds utc) {
  return zone.get_info(date::sys_seconds(utc)).offset;
}

bool has_real_offsets(const Posix::time_zone& zone) {
  const auto is_real = [&](seconds utc) {
    return abs(posix_offset(zone, utc)) < chrono::hours(26);
  };
  return is_real(chrono::days(0)) && is_real(chrono::days(180));
}

// A change of the clocks such as "M3.5.0/-1": month, week, weekday and local time.
struct ClockChange {
  explicit ClockChange(std::string_view text) : day(text.substr(0, text.find('/'))) {
    if (day == text) return;
    if (text.find_first_not_of("+-:0123456789", day.size() + 1) != std::string_view::npos) {
      throw std::runtime_error("not a time");
    }
    // A time is written like an offset, and POSIX counts those westwards.
    time = -posix_offset(Posix::time_zone("UTC" + std::string(text.substr(day.size() + 1))), {});
  }

  [[nodiscard]] bool exists() const {
    if (!day.starts_with('M') || day.size() < 6) return false;
    const double month = parse_number(day.substr(1, day.size() - 5)).value_or(0);
    const char week = day[day.size() - 3];
    return month >= 1 && month <= 12 && week >= '1' && week <= '5' && day.back() <= '6';
  }

  [[nodiscard]] std::string delayed(seconds delay) const {
    const auto total = (time + delay).count();
    return fmt::format(",{}/{}:{}:{}", day, total / 3600, total / 60 % 60, total % 60);
  }

  std::string_view day;
  seconds time = chrono::hours(2);
};

std::optional<TimeZone::Offsets> zone_with_summer(std::string_view rule) {
  const std::size_t first = rule.find(',');
  const std::size_t last = rule.rfind(',');
  std::string offsets;  // With names of at least the three letters that the library wants.
  for (const char c : rule.substr(0, first)) offsets.append(is_letter(c) ? 3 : 1, c);
  const ClockChange forward(rule.substr(first + 1, last - first - 1));
  const ClockChange back(rule.substr(last + 1));
  if (first == last || !forward.exists() || !back.exists()) return std::nullopt;
  if (!has_real_offsets(Posix::time_zone(offsets + ",M3.1.0,M9.1.0"))) return std::nullopt;
  // The library takes no negative time, which Greenland has. So the whole year is delayed.
  const seconds delay = -std::min({forward.time, back.time, seconds(0)});
  const Posix::time_zone zone(offsets + forward.delayed(delay) + back.delayed(delay));
  return [=](seconds utc) { return posix_offset(zone, utc + delay); };
}

std::optional<TimeZone::Offsets> zone_without_summer(std::string_view rule) {
  const Posix::time_zone zone(rule);
  const date::sys_info info = zone.get_info(date::sys_seconds());
  const std::string_view name = rule.substr(0, rule.find_last_not_of("+-:0123456789") + 1);
  // "CST6CDT" does not say when summer is.
  if (name != info.abbrev && name != "<" + info.abbrev + ">") return std::nullopt;
  // POSIX puts "UTC-8" east of Greenwich, which is not what anybody means by it.
  const bool is_ambiguous = same_keyword(name, "UTC") || same_keyword(name, "GMT");
  if ((is_ambiguous && info.offset != seconds(0)) || !has_real_offsets(zone)) return std::nullopt;
  return [offset = info.offset](seconds) { return offset; };
}

std::optional<TimeZone::Offsets> posix_zone(std::string_view rule) {
  // The library hands each char to <cctype>, where a negative one is undefined.
  if (std::ranges::any_of(rule, [](unsigned char c) { return c > '~'; })) return std::nullopt;
  try {
    return rule.find(',') == std::string_view::npos ? zone_without_summer(rule)
                                                    : zone_with_summer(rule);
  } catch (const std::runtime_error&) {
    return std::nullopt;
  }
}

TimeZone with_history(const ListedZone& listed, const TimeZone::Offsets& later) {
  return {std::string(listed.name), [history = listed.history, later](seconds utc) {
            const auto era = std::ranges::upper_bound(history, utc, {}, &ListedZone::Era::end);
            return era == history.end() ? later(utc) : era->offset;
          }};
}

// The listed name that is meant by a slip, or by a town without its continent.
std::optional<std::string> likely_zone_name(std::string_view name) {
  const std::vector<std::string> names = listed_zone_names();
  const std::string_view town = name.substr(name.rfind('/') + 1);
  for (const std::string_view listed : names) {
    // The Etc zones count hours westwards, so they are no cure for "GMT+3".
    if (listed.starts_with("Etc/")) continue;
    if (same_keyword(listed.substr(listed.rfind('/') + 1), town)) return std::string(listed);
  }
  return name.find('/') == std::string_view::npos ? std::nullopt : nearest_name(name, names);
}

}  // namespace

std::vector<Timestamp> TimeZone::readings(const Timestamp& time) const {
  if (time.utc_offset) return {time};
  const seconds wall = chrono::floor<seconds>(time.wall_clock);
  const seconds before = offset_at(wall - chrono::days(1));
  const seconds after = offset_at(wall + chrono::days(1));
  const auto reading = [&](seconds offset) {
    return Timestamp{time.wall_clock, chrono::floor<chrono::minutes>(offset)};
  };
  if (before == after) return {reading(before)};
  const bool fits_before = offset_at(wall - before) == before;
  const bool fits_after = offset_at(wall - after) == after;
  if (fits_before == fits_after) return {reading(before), reading(after)};
  return {reading(fits_before ? before : after)};
}

Timestamp TimeZone::local(const Timestamp& time) const {
  if (!time.utc_offset) return time;
  const chrono::microseconds utc = time.wall_clock - *time.utc_offset;
  const auto offset = chrono::floor<chrono::minutes>(offset_at(chrono::floor<seconds>(utc)));
  return {utc + offset, offset};
}

std::optional<TimeZone> find_time_zone(std::string_view name) {
  const std::optional<Timestamp> fixed = parse_clock("00:00" + std::string(name));
  if (fixed && fixed->utc_offset && !name.empty() && !is_digit(name.front())) {
    return TimeZone{std::string(name),
                    [offset = seconds(*fixed->utc_offset)](seconds) { return offset; }};
  }
  const std::optional<ListedZone> listed = find_listed_zone(name);
  const std::optional<TimeZone::Offsets> ruled = posix_zone(listed ? listed->rule : name);
  if (!ruled) return std::nullopt;
  return listed ? with_history(*listed, *ruled) : TimeZone{std::string(name), *ruled};
}

std::string unknown_time_zone(std::string_view name) {
  const std::optional<std::string> likely = likely_zone_name(name);
  return fmt::format("Sortie knows no zone {}. {}", in_quotes(name),
                     likely ? fmt::format("Did you mean {}?", in_quotes(*likely))
                            : "Give a name such as America/Chicago, an offset such as -06:00, or a "
                              "rule such as CST6CDT,M3.2.0,M11.1.0");
}

bool fits_longitude(chrono::minutes offset, double longitude, double slack_hours) {
  // UTC is what computers write by default, and is the local time only from the Azores to São Tomé.
  if (offset == chrono::minutes(0)) return longitude > -32 && longitude < 8;
  // Clocks run up to 3.6 hours ahead of the sun in western China, Alaska and Greenland, and little
  // behind it anywhere. Beside the date line they are also a whole day out.
  const double hours_ahead =
      std::remainder(static_cast<double>(offset.count()) / 60 - longitude / 15, 24);
  return hours_ahead > -2 && hours_ahead < 3.75 + slack_hours;
}

}  // namespace sortie
