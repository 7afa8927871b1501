#include "text/time_zone.hpp"

#include <algorithm>
#include <charconv>
#include <cstdint>
#include <map>

#include "text/file.hpp"
#include "text/limits.hpp"
#include "text/text.hpp"
#include "text/timestamp.hpp"

namespace sortie {
namespace {

namespace chrono = std::chrono;
using chrono::seconds;

// Consumes a POSIX rule such as "CET-1CEST,M3.5.0,M10.5.0/3" from the left.
class ZoneRuleScanner {
 public:
  // A change of the clocks, on a weekday of a month. Its fifth week means its last.
  struct Change {
    unsigned month = 0;
    unsigned week = 0;
    unsigned weekday = 0;
    seconds time = chrono::hours(2);

    [[nodiscard]] seconds in(chrono::year year) const {
      const chrono::year_month when = year / chrono::month(month);
      const chrono::weekday day(weekday);
      const chrono::sys_days date = week == 5 ? chrono::sys_days(when / day[chrono::last])
                                              : chrono::sys_days(when / day[week]);
      return date.time_since_epoch() + time;
    }
  };

  explicit ZoneRuleScanner(std::string_view text) : text_(text) {}

  [[nodiscard]] bool succeeded() const { return ok_ && text_.empty(); }

  // Skips a name. POSIX counts the offset after it westwards.
  seconds named_offset(seconds usual) {
    if (accept('<')) text_.remove_prefix(std::min(text_.find('>'), text_.size()));
    while (!text_.empty() && (is_letter(text_[0]) || text_[0] == '>')) text_.remove_prefix(1);
    return text_.starts_with(',') ? usual : -span(24);
  }

  Change change() {
    ok_ = ok_ && accept(',') && accept('M');
    Change next{.month = number(1, 12)};
    next.week = accept('.') ? number(1, 5) : 0;
    next.weekday = accept('.') ? number(0, 6) : 0;
    if (accept('/')) next.time = span(167);
    return next;
  }

 private:
  bool accept(char c) {
    if (!text_.starts_with(c)) return false;
    text_.remove_prefix(1);
    return true;
  }

  unsigned number(unsigned least, unsigned most) {
    unsigned value = 0;
    const auto [stop, error] = std::from_chars(text_.data(), text_.data() + text_.size(), value);
    ok_ = ok_ && error == std::errc{} && value >= least && value <= most;
    text_.remove_prefix(static_cast<std::size_t>(stop - text_.data()));
    return value;
  }

  seconds span(unsigned most_hours) {
    const bool is_negative = !accept('+') && accept('-');
    seconds size = chrono::hours(number(0, most_hours));
    if (accept(':')) size += chrono::minutes(number(0, 59));
    return is_negative ? -size : size;
  }

  std::string_view text_;
  bool ok_ = true;
};

// Empty for a rule without summer time.
std::optional<TimeZone> posix_zone(std::string_view rule) {
  ZoneRuleScanner scanner(rule);
  const seconds winter = scanner.named_offset({});
  const seconds summer = scanner.named_offset(winter + chrono::hours(1));
  const ZoneRuleScanner::Change forward = scanner.change();
  const ZoneRuleScanner::Change back = scanner.change();
  if (!scanner.succeeded() || forward.week == 0 || back.week == 0) return std::nullopt;
  return [=](seconds utc) {
    const chrono::year_month_day date(chrono::sys_days(chrono::floor<chrono::days>(utc)));
    const seconds start = forward.in(date.year()) - winter;
    const seconds end = back.in(date.year()) - summer;
    const bool is_summer = start < end ? utc >= start && utc < end : utc >= start || utc < end;
    return is_summer ? summer : winter;
  };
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
