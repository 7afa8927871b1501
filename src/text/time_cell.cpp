#include "text/time_cell.hpp"

#include <algorithm>
#include <array>

#include "text/column_name.hpp"
#include "text/text.hpp"

namespace sortie {
namespace {

namespace chrono = std::chrono;

struct DateField {
  int value = 0;
  std::size_t digits = 0;  // None for a month's name.
};
using DateFields = std::array<DateField, 3>;

// In English, French, German, Dutch, Spanish, Portuguese or Italian, in full or cut short.
std::optional<int> month_named(std::string_view word) {
  constexpr std::array<std::string_view, 12> kMonths{
      " january janvier januar janner januari enero janeiro gennaio",
      " february fevrier februar februari febrero fevereiro febbraio",
      " march mars marz maerz mrz maart mrt marzo marco",
      " april avril abril aprile",
      " may mai mei mayo maio maggio",
      " june juin juni junio junho giugno",
      " july juillet juli julio julho luglio",
      " august aout augustus agosto",
      " september septembre septiembre setembro settembre",
      " october octobre oktober octubre outubro ottobre",
      " november novembre noviembre novembro",
      " december decembre dezember diciembre dezembro dicembre"};
  const std::string start = " " + ColumnName(word).joined();
  for (std::size_t month = 0; start.size() > 3 && month < kMonths.size(); ++month) {
    if (kMonths[month].find(start) != std::string_view::npos) return static_cast<int>(month) + 1;
  }
  return std::nullopt;
}

bool is_in_word(char c) { return is_letter(c) || static_cast<unsigned char>(c) >= 0x80; }

int value_of(std::string_view digits) {
  int value = 0;
  for (const char digit : digits) value = 10 * value + (digit - '0');
  return value;
}

// YYYYMMDD, or the day and month in either order and then the year. No month is 19 or 20, so the
// two cannot be confused. A spreadsheet may have dropped a first zero.
DateFields compact_date(std::string_view digits) {
  const int value = value_of(digits);
  if (value >= 19'000'000 && value < 21'000'000 && value / 100 % 100 <= 12) {
    return {{{value / 10'000, 4}, {value / 100 % 100, 2}, {value % 100, 2}}};
  }
  return {{{value / 1'000'000, 2}, {value / 10'000 % 100, 2}, {value % 10'000, 4}}};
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
  // With the hours and minutes, and perhaps the seconds, straight after it.
  const auto run =
      static_cast<std::size_t>(std::ranges::find_if_not(text, is_digit) - text.begin());
  if (run == 7 || run == 8 || (run >= 11 && run <= 14)) {
    const std::string_view digits = text.substr(0, 8 - run % 2);
    text.remove_prefix(digits.size());
    return compact_date(digits);
  }
  for (std::size_t count = 0; count < fields.size();) {
    if (const std::string_view word = take_while(text, is_in_word); !word.empty()) {
      const std::optional<int> month = month_named(word);
      const bool is_filler = count > 0
                                 ? word == "de" || word == "th" || word == "st" || word == "nd" ||
                                       word == "rd" || word == "年" || word == "月"
                                 : parse_weekday(word).has_value();
      if (!month && !is_filler) return std::nullopt;
      if (month) fields[count++] = {*month, 0};
    } else {
      const std::string_view digits = take_while(text, is_digit);
      if (digits.empty() || digits.size() == 3 || digits.size() > 4) return std::nullopt;
      fields[count++] = {value_of(digits), digits.size()};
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

std::optional<Timestamp> parse_clock_cell(std::string_view text) {
  constexpr std::size_t kLongestClock = 32;
  if (const std::optional<Timestamp> time = parse_clock(text)) return time;
  if (text.size() > kLongestClock) return std::nullopt;
  std::string usual(text);
  constexpr std::array<std::pair<std::string_view, std::string_view>, 12> kForms{{{"\u202F", " "},
                                                                                  {"\u00A0", " "},
                                                                                  {"a. m.", "AM"},
                                                                                  {"p. m.", "PM"},
                                                                                  {"a.m.", "AM"},
                                                                                  {"p.m.", "PM"},
                                                                                  {" Uhr", ""},
                                                                                  {" hrs", ""},
                                                                                  {"h", ":"},
                                                                                  {"時", ":"},
                                                                                  {"分", ":"},
                                                                                  {"秒", ""}}};
  for (const auto& [form, meant] : kForms) {
    if (const std::size_t at = usual.find(form); at != std::string::npos)
      usual.replace(at, form.size(), meant);
  }
  // 14.35 and 14.35.10.
  for (std::size_t at = usual.find_first_not_of("0123456789"), marks = 0;
       marks < 2 && at < usual.size() && usual[at] == '.'; at += 3, ++marks) {
    usual[at] = ':';
  }
  if (usual.ends_with(':')) usual.pop_back();
  return parse_clock(usual);
}

std::optional<Timestamp> parse_time_cell(std::string_view text, DateOrder order) {
  const std::optional<DateFields> fields = take_date(text);
  const std::optional<chrono::sys_days> date = fields ? resolve_date(*fields, order) : std::nullopt;
  if (!date) return std::nullopt;
  if (text.starts_with("日")) text.remove_prefix(3);
  take_while(text,
             [](char c) { return std::string_view(" Tt,:@_.-").find(c) != std::string::npos; });
  std::optional<Timestamp> time = text.empty() ? Timestamp{} : parse_clock_cell(text);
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
