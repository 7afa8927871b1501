#include "text/time_cell.hpp"

#include <algorithm>
#include <array>

#include "text/text.hpp"

namespace sortie {
namespace {

namespace chrono = std::chrono;

struct DateField {
  int value = 0;
  std::size_t digits = 0;  // None for a month's name.
};
using DateFields = std::array<DateField, 3>;

std::optional<int> month_named(std::string_view word) {
  constexpr std::array<std::string_view, 12> kMonths{
      "january", "february", "march",     "april",   "may",      "june",
      "july",    "august",   "september", "october", "november", "december"};
  for (std::size_t month = 0; word.size() >= 3 && month < kMonths.size(); ++month) {
    if (same_keyword(word, kMonths[month].substr(0, word.size()))) {
      return static_cast<int>(month) + 1;
    }
  }
  return std::nullopt;
}

template <typename Belongs>
std::string_view take_while(std::string_view& text, const Belongs& belongs) {
  std::size_t length = 0;
  while (length < text.size() && belongs(text[length])) ++length;
  const std::string_view taken = text.substr(0, length);
  text.remove_prefix(length);
  return taken;
}

// Consumes the three fields of a date, and any weekday before them.
std::optional<DateFields> take_date(std::string_view& text) {
  DateFields fields;
  for (std::size_t count = 0; count < fields.size();) {
    if (const std::string_view word = take_while(text, is_letter); !word.empty()) {
      const std::optional<int> month = month_named(word);
      if (!month && (count > 0 || !parse_weekday(word))) return std::nullopt;
      if (month) fields[count++] = {*month, 0};
    } else {
      const std::string_view digits = take_while(text, is_digit);
      if (digits.empty() || digits.size() > 8) return std::nullopt;
      int value = 0;
      for (const char digit : digits) value = 10 * value + (digit - '0');
      if (digits.size() == 8 && count == 0) {
        return DateFields{{{value / 10'000, 4}, {value / 100 % 100, 2}, {value % 100, 2}}};
      }
      if (digits.size() == 3 || digits.size() > 4) return std::nullopt;
      fields[count++] = {value, digits.size()};
    }
    if (count == fields.size()) break;
    take_while(text,
               [](char c) { return c == '/' || c == '-' || c == '.' || c == ',' || c == ' '; });
  }
  return fields;
}

std::optional<chrono::sys_days> resolve_date(DateFields fields, DateOrder order) {
  auto& [month, day, year] = fields;
  if (fields[0].digits == 4 || (order == DateOrder::kYearFirst && fields[2].digits <= 2)) {
    std::rotate(fields.begin(), fields.begin() + 1, fields.end());
  } else if (fields[1].digits == 0 || (order == DateOrder::kDayFirst && fields[0].digits > 0)) {
    std::swap(month, day);
  }
  if (year.digits < 2 || day.digits == 0 || day.value > 31 || month.value > 12) return std::nullopt;
  if (year.digits == 2) year.value += year.value < 70 ? 2000 : 1900;
  const chrono::year_month_day date{chrono::year(year.value),
                                    chrono::month(static_cast<unsigned>(month.value)),
                                    chrono::day(static_cast<unsigned>(day.value))};
  if (!date.ok() || year.value < 1971 || year.value > 2099) return std::nullopt;
  return date;
}

}  // namespace

std::optional<Timestamp> parse_time_cell(std::string_view text, DateOrder order) {
  const std::optional<DateFields> fields = take_date(text);
  const std::optional<chrono::sys_days> date = fields ? resolve_date(*fields, order) : std::nullopt;
  if (!date) return std::nullopt;
  take_while(text, [](char c) { return std::string_view(" Tt,:@_").find(c) != std::string::npos; });
  std::optional<Timestamp> time = text.empty() ? Timestamp{} : parse_clock(text);
  if (!time) return std::nullopt;
  if (time->wall_clock > chrono::days(1)) time->wall_clock -= chrono::days(1);
  time->wall_clock += date->time_since_epoch();
  return time;
}

std::optional<Timestamp> parse_time_number(std::string_view text) {
  constexpr double kEarliest = 6.3e8;  // 1990, in Unix seconds.
  constexpr double kLatest = 4.1e9;    // 2099.
  constexpr double kSpreadsheetDaysBefore1970 = 25'569;
  const std::optional<double> number = parse_decimal(text);
  if (!number) return std::nullopt;
  const auto fits = [](double seconds) { return seconds > kEarliest && seconds < kLatest; };
  for (const double seconds : {*number, *number / 1000}) {
    if (fits(seconds)) return Timestamp{{}, chrono::minutes(0)}.plus(Seconds(seconds));
  }
  const Seconds local = kDay * (*number - kSpreadsheetDaysBefore1970);
  if (!fits(local.value())) return std::nullopt;
  return Timestamp{chrono::round<chrono::seconds>(chrono::duration<double>(local.value())), {}};
}

}  // namespace sortie
