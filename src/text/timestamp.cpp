#include "text/timestamp.hpp"

#include <date/date.h>
#include <fmt/format.h>

#include <array>
#include <cmath>

#include "text/text.hpp"

namespace sortie {
namespace {

using std::chrono::microseconds;

// Consumes text from the left. A number that is not there fails the whole scan.
class TimeScanner {
 public:
  explicit TimeScanner(std::string_view text) : text_(trim(text)) {}

  [[nodiscard]] bool succeeded() const { return ok_ && text_.empty(); }
  [[nodiscard]] bool at_digit() const { return !text_.empty() && is_digit(text_[0]); }

  // Consumes the next character if it is one of these.
  bool accept(std::string_view characters) {
    for (const char c : characters) {
      if (!text_.starts_with(c)) continue;
      text_.remove_prefix(1);
      return true;
    }
    return false;
  }

  int number(int fewest_digits, int most_digits, int highest) {
    int value = 0;
    int digits = 0;
    for (; digits < most_digits && at_digit(); ++digits) value = 10 * value + take_digit();
    ok_ = ok_ && digits >= fewest_digits && value <= highest;
    return value;
  }

  microseconds fraction() {
    microseconds sum{};
    if (!accept(".,")) return sum;
    ok_ = ok_ && at_digit();
    for (int scale = 100'000; at_digit(); scale /= 10) sum += microseconds(scale * take_digit());
    return sum;
  }

 private:
  int take_digit() {
    const int digit = text_[0] - '0';
    text_.remove_prefix(1);
    return digit;
  }

  std::string_view text_;
  bool ok_ = true;
};

date::year_month_day scan_date(TimeScanner& scanner) {
  const date::year year(scanner.number(4, 4, 9999));
  const int fewest_digits = scanner.accept("-/") ? 1 : 2;
  const date::month month(static_cast<unsigned>(scanner.number(fewest_digits, 2, 12)));
  scanner.accept("-/");
  return {year, month, date::day(static_cast<unsigned>(scanner.number(fewest_digits, 2, 31)))};
}

microseconds scan_clock(TimeScanner& scanner) {
  int hour = scanner.number(1, 2, 24);
  scanner.accept(":");
  microseconds rest = std::chrono::minutes(scanner.number(2, 2, 59));
  if (scanner.accept(":") || scanner.at_digit()) {
    rest += std::chrono::seconds(scanner.number(2, 2, 60));
    rest += scanner.fraction();
  }
  scanner.accept(" ");
  if (hour >= 1 && hour <= 12) {
    const bool morning = scanner.accept("aA");
    if (morning || scanner.accept("pP")) {
      hour = hour % 12 + (morning ? 0 : 12);
      scanner.accept("mM");
      scanner.accept(" ");
    }
  }
  return std::chrono::hours(hour) + rest;
}

std::optional<std::chrono::minutes> scan_offset(TimeScanner& scanner) {
  if (scanner.accept("Zz")) return std::chrono::minutes(0);
  const bool behind = scanner.accept("-");
  if (!behind && !scanner.accept("+")) return std::nullopt;
  int minutes = 60 * scanner.number(2, 2, 23);
  if (scanner.accept(":") || scanner.at_digit()) minutes += scanner.number(2, 2, 59);
  return std::chrono::minutes(behind ? -minutes : minutes);
}

// Rounded to a binary fraction near the microsecond, so that sums and differences are exact and a
// call that has waited exactly its max_hold_s is seen to have.
Seconds to_seconds(microseconds span) {
  constexpr double kTicks = 0x1p20;
  return Seconds(std::round(std::chrono::duration<double>(span).count() * kTicks) / kTicks);
}

}  // namespace

Seconds Timestamp::time_of_week() const {
  const date::local_time<microseconds> time(wall_clock);
  const date::local_days day = date::floor<date::days>(time);
  return to_seconds(time - (day - (date::weekday(day) - date::Monday)));
}

Seconds Timestamp::since(const Timestamp& earlier) const {
  microseconds span = wall_clock - earlier.wall_clock;
  if (utc_offset && earlier.utc_offset) span -= *utc_offset - *earlier.utc_offset;
  return to_seconds(span);
}

Timestamp Timestamp::plus(Seconds span) const {
  const std::chrono::duration<double> duration(span.value());
  return {wall_clock + std::chrono::round<microseconds>(duration), utc_offset};
}

std::optional<Timestamp> parse_timestamp(std::string_view text) {
  TimeScanner scanner(text);
  const date::year_month_day day = scan_date(scanner);
  if (!day.ok() || !scanner.accept("Tt ")) return std::nullopt;
  const microseconds clock = scan_clock(scanner);
  const std::optional<std::chrono::minutes> offset = scan_offset(scanner);
  if (!scanner.succeeded() || clock > date::days(1) + std::chrono::seconds(1)) return std::nullopt;
  const date::local_time<microseconds> moment = date::local_days(day) + clock;
  // 24:00 on the last day would be in a year that cannot be written.
  if (moment >= date::local_days(date::year(10'000) / 1 / 1)) return std::nullopt;
  return Timestamp{moment.time_since_epoch(), offset};
}

std::optional<Timestamp> parse_clock(std::string_view text) {
  const bool names_utc = text.ends_with("UTC") || text.ends_with("GMT");
  TimeScanner scanner(text.substr(0, text.size() - (names_utc ? 3 : 0)));
  const microseconds clock = scan_clock(scanner);
  std::optional<std::chrono::minutes> offset = scan_offset(scanner);
  if (!scanner.succeeded()) return std::nullopt;
  if (names_utc && !offset) offset.emplace(0);
  return Timestamp{clock, offset};
}

std::string format_timestamp(const Timestamp& time) {
  const date::days days = date::floor<date::days>(time.wall_clock);
  const date::year_month_day day{date::local_days(days)};
  const date::hh_mm_ss<microseconds> clock(time.wall_clock - days);
  std::string text =
      fmt::format("{:04}-{:02}-{:02}T{:02}:{:02}:{:02}", static_cast<int>(day.year()),
                  static_cast<unsigned>(day.month()), static_cast<unsigned>(day.day()),
                  clock.hours().count(), clock.minutes().count(), clock.seconds().count());
  if (const auto fraction = clock.subseconds().count(); fraction != 0) {
    text += fmt::format(".{:06}", fraction);
    if (text.ends_with("000")) text.resize(text.size() - 3);
  }
  if (time.utc_offset) text += format_utc_offset(*time.utc_offset);
  return text;
}

std::string format_utc_offset(std::chrono::minutes offset) {
  const auto minutes = std::abs(offset.count());
  return fmt::format("{}{:02}:{:02}", offset.count() < 0 ? '-' : '+', minutes / 60, minutes % 60);
}

std::optional<Seconds> parse_time_of_day(std::string_view text) {
  TimeScanner scanner(text);
  const microseconds clock = scan_clock(scanner);
  if (!scanner.succeeded() || clock > date::days(1)) return std::nullopt;
  return Seconds(std::chrono::duration<double>(clock).count());
}

std::optional<int> parse_weekday(std::string_view text) {
  constexpr std::array<std::string_view, 7> kDays{"monday", "tuesday",  "wednesday", "thursday",
                                                  "friday", "saturday", "sunday"};
  if (text.size() < 3) return std::nullopt;
  for (std::size_t day = 0; day < kDays.size(); ++day) {
    if (same_keyword(text, kDays[day].substr(0, text.size()))) return static_cast<int>(day);
  }
  return std::nullopt;
}

}  // namespace sortie
