#include "text/time_zone.hpp"

#include <date/date.h>
#include <fmt/format.h>

#include <algorithm>
#include <cstdint>
#include <map>

#include "text/file.hpp"
#include "text/limits.hpp"
#include "text/text.hpp"
#include "text/timestamp.hpp"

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
seconds offset_at(const Posix::time_zone& zone, seconds utc) {
  return zone.get_info(date::sys_seconds(utc)).offset;
}

bool has_real_offsets(const Posix::time_zone& zone) {
  const auto is_real = [&](seconds utc) { return abs(offset_at(zone, utc)) < chrono::hours(26); };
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
    time = -offset_at(Posix::time_zone("UTC" + std::string(text.substr(day.size() + 1))), {});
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

std::optional<TimeZone> zone_with_summer(std::string_view rule) {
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
  return [=](seconds utc) { return offset_at(zone, utc + delay); };
}

std::optional<TimeZone> zone_without_summer(std::string_view rule) {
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

std::optional<TimeZone> posix_zone(std::string_view rule) {
  // The library hands each char to <cctype>, where a negative one is undefined.
  if (std::ranges::any_of(rule, [](unsigned char c) { return c > '~'; })) return std::nullopt;
  try {
    return rule.find(',') == std::string_view::npos ? zone_without_summer(rule)
                                                    : zone_with_summer(rule);
  } catch (const std::runtime_error&) {
    return std::nullopt;
  }
}

// Throws std::out_of_range past the end.
std::uint64_t big_endian(std::string_view bytes, std::size_t at, std::size_t size) {
  std::uint64_t value = 0;
  for (std::size_t i = 0; i < size; ++i) {
    value = value << 8U | static_cast<unsigned char>(bytes.at(at + i));
  }
  return value;
}

// A TZif file holds its data twice, with 32-bit and then 64-bit times, and ends with a POSIX rule
// for the years after its last change.
TimeZone parse_tzif(std::string_view bytes) {
  constexpr std::size_t kHeader = 44;
  const auto count = [&](std::size_t field) { return big_endian(bytes, 20 + 4 * field, 4); };
  bytes = bytes.substr(kHeader + count(0) + count(1) + 8 * count(2) + 5 * count(3) + 6 * count(4) +
                       count(5));
  const std::size_t changes = count(3);
  const auto offset_of = [&](std::size_t kind) {
    return seconds(
        static_cast<std::int32_t>(big_endian(bytes, kHeader + 9 * changes + 6 * kind, 4)));
  };
  std::map<seconds, seconds> offsets{{seconds::min(), offset_of(0)}};
  for (std::size_t i = 0; i < changes; ++i) {
    const seconds moment(static_cast<std::int64_t>(big_endian(bytes, kHeader + 8 * i, 8)));
    offsets[moment] = offset_of(big_endian(bytes, kHeader + 8 * changes + i, 1));
  }
  bytes = trim(bytes);
  return [offsets, later = posix_zone(bytes.substr(bytes.rfind('\n') + 1))](seconds utc) {
    const auto next = offsets.upper_bound(utc);
    return next == offsets.end() && later ? (*later)(utc) : std::prev(next)->second;
  };
}

std::optional<TimeZone> database_zone(std::string_view name) {
  if (name.empty() || !is_letter(name.front()) || name.find('.') != std::string_view::npos) {
    return std::nullopt;
  }
  try {
    const std::string bytes =
        read_file("/usr/share/zoneinfo" / path_from_utf8(name), limits::kMegabyte);
    if (!bytes.starts_with("TZif")) return std::nullopt;
    return parse_tzif(bytes);
  } catch (const std::exception&) {
    return std::nullopt;
  }
}

}  // namespace

std::optional<TimeZone> find_time_zone(std::string_view name) {
  const std::optional<Timestamp> fixed = parse_clock("00:00" + std::string(name));
  if (fixed && fixed->utc_offset) {
    return [offset = seconds(*fixed->utc_offset)](seconds) { return offset; };
  }
  if (std::optional<TimeZone> zone = database_zone(name)) return zone;
  return posix_zone(name);
}

}  // namespace sortie
