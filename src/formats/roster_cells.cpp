#include "formats/roster_cells.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <string>

#include "text/column_name.hpp"
#include "text/text.hpp"
#include "text/timestamp.hpp"

namespace sortie::formats {
namespace {

void replace_all(std::string& text, std::string_view old, std::string_view replacement) {
  for (std::size_t at = text.find(old); at != std::string::npos;
       at = text.find(old, at + replacement.size())) {
    text.replace(at, old.size(), replacement);
  }
}

// In lower case, with "-" for whatever joins the ends of a span and "," for whatever parts two.
std::string in_rota_form(std::string_view cell) {
  std::string text = in_plain_characters(cell);
  for (char& c : text) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  }
  for (const char* dash : {"‐", "‑", "–", "—", "−", "~", " to ", " thru ", " through "})
    replace_all(text, dash, "-");
  for (const char* mark : {"\n", ";", "/", "&", "+", " and "}) replace_all(text, mark, ",");
  replace_all(text, " -", "-");
  replace_all(text, "- ", "-");
  return text;
}

std::vector<std::string_view> pieces_of(std::string_view text, std::string_view separators) {
  std::vector<std::string_view> pieces;
  while (!text.empty()) {
    const std::size_t end = std::min(text.find_first_of(separators), text.size());
    if (!trim(text.substr(0, end)).empty()) pieces.push_back(trim(text.substr(0, end)));
    text.remove_prefix(std::min(end + 1, text.size()));
  }
  return pieces;
}

bool remove_ending(std::string_view& text, std::initializer_list<std::string_view> endings) {
  for (const std::string_view ending : endings) {
    if (!text.ends_with(ending)) continue;
    text = trim(text.substr(0, text.size() - ending.size()));
    return true;
  }
  return false;
}

bool is_among(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::ranges::find(words, word) != words.end();
}

struct WrittenTime {
  Seconds time;
  bool has_am_or_pm = false;
  bool may_be_pm = false;  // "5" or "5:00", but not "05:00".
  bool is_bare_hour = false;
};

// A spreadsheet keeps 06:00 as 0.25. "0.30" is on no quarter hour that way, so it is 00:30.
std::optional<Seconds> as_part_of_day(std::string_view text) {
  if (!text.starts_with("0.") && !text.starts_with("0,")) return std::nullopt;
  const std::optional<double> part = parse_decimal(text);
  if (!part || *part < 0 || *part >= 1 || (text.size() <= 4 && std::fmod(*part * 96, 1) != 0))
    return std::nullopt;
  return kMinute * std::round(*part * (kDay / kMinute));
}

std::optional<WrittenTime> parse_written_time(std::string_view cell) {
  const std::string lowered = in_rota_form(trim(cell));
  std::string_view text = lowered;
  if (is_among(text, {"noon", "midday", "12 noon"})) return WrittenTime{kHour * 12};
  if (is_among(text, {"midnight", "12 midnight"})) return WrittenTime{};
  if (const std::optional<Seconds> time = as_part_of_day(text)) return WrittenTime{*time};
  // The date that a spreadsheet gives a cell which has only a time.
  if (text.find("1899") < text.find(' ') || text.starts_with("1900-01-"))
    text.remove_prefix(std::min(text.find_first_of(" t"), text.size() - 1) + 1);
  const bool is_am = remove_ending(text, {"a.m.", "am", "a"});
  const bool is_pm = !is_am && remove_ending(text, {"p.m.", "pm", "p"});
  remove_ending(text, {"hrs", "h"});
  std::string clock(text.find('.') > 2 ? without_zero_fraction(text) : text);
  if (clock.empty() || !is_digit(clock.front())) return std::nullopt;
  const bool is_number = std::ranges::all_of(clock, is_digit);
  const bool is_bare_hour = is_number && clock.size() <= 2;
  if (is_bare_hour) clock += "00";
  if (is_number) clock.insert(clock.size() - 2, ":");
  if (const std::size_t mark = clock.find_first_of(".h"); mark <= 2) clock[mark] = ':';
  if (is_am || is_pm) clock += is_am ? " AM" : " PM";
  const std::optional<Seconds> time = parse_time_of_day(clock);
  if (!time) return std::nullopt;
  const bool is_open = !is_am && !is_pm && (is_bare_hour || !is_number) && clock.front() != '0';
  return WrittenTime{*time, is_am || is_pm, is_open && *time < kHour * 13, is_bare_hour};
}

std::optional<int> parse_day_name(std::string_view word) {
  constexpr std::array<std::string_view, 7> kPairs{"mo", "tu", "we", "th", "fr", "sa", "su"};
  remove_ending(word, {"."});
  for (std::size_t day = 0; day < kPairs.size(); ++day) {
    if (word == kPairs[day]) return static_cast<int>(day);
  }
  if (word == "m") return 0;
  if (word == "w") return 2;
  if (word == "f") return 4;
  if (word.size() > 3) remove_ending(word, {"s"});
  return parse_weekday(word);
}

}  // namespace

std::optional<Seconds> parse_rota_time(std::string_view cell) {
  const std::optional<WrittenTime> written = parse_written_time(cell);
  return written ? std::optional(written->time) : std::nullopt;
}

std::optional<Hours> parse_hours(std::string_view from, std::string_view to) {
  const std::optional<WrittenTime> start = parse_written_time(from);
  const std::optional<WrittenTime> end = parse_written_time(to);
  if (!start || !end) return std::nullopt;
  const bool runs_back = end->time < start->time || (end->time == start->time && end->is_bare_hour);
  // "7-3pm" can only start in the morning, but "1-9pm" need not.
  const bool may_start_later = end->has_am_or_pm && start->time + kHour * 12 < end->time;
  return Hours{start->time, end->time,
               (start->may_be_pm && ((end->may_be_pm && runs_back) || may_start_later)) ||
                   (start->has_am_or_pm && end->may_be_pm && end->time <= start->time)};
}

std::optional<std::vector<Hours>> parse_hours_list(std::string_view cell) {
  std::string text = in_rota_form(cell);
  // Then a space can only part two spans.
  for (const std::string_view ending : {" a", " p", " h"})
    replace_all(text, ending, ending.substr(1));
  std::vector<Hours> spans;
  for (const std::string_view piece : pieces_of(text, ", ")) {
    if (is_among(piece, {"24h", "24hrs", "24hours"})) {
      spans.push_back({{}, kDay});
      continue;
    }
    const std::vector<std::string_view> ends = pieces_of(piece, "-");
    const auto hours = ends.size() == 2 ? parse_hours(ends[0], ends[1]) : std::nullopt;
    if (!hours) return std::nullopt;
    spans.push_back(*hours);
  }
  if (spans.empty()) return std::nullopt;
  return spans;
}

std::optional<std::vector<int>> parse_day_list(std::string_view cell) {
  std::string text = in_rota_form(cell);
  for (const char* word :
       {"daily", "every day", "everyday", "all days", "all week", "7 days", "all"})
    replace_all(text, word, "mon-sun");
  replace_all(text, "weekday", "mon-fri");
  replace_all(text, "weekend", "sat-sun");
  std::array<bool, 7> is_named{};
  for (const std::string_view piece : pieces_of(text, ", ")) {
    const std::vector<std::string_view> ends = pieces_of(piece, "-");
    if (ends.empty()) return std::nullopt;
    std::vector<std::size_t> named;
    for (const std::string_view end : ends) {
      const std::optional<int> day = parse_day_name(end);
      if (!day) return std::nullopt;
      named.push_back(static_cast<std::size_t>(*day));
      is_named[named.back()] = true;
    }
    // "Mon-Wed-Fri" is a list.
    for (std::size_t day = named[0]; named.size() == 2 && day != named[1]; day = (day + 1) % 7)
      is_named[day] = true;
  }
  std::vector<int> days;
  for (std::size_t day = 0; day < is_named.size(); ++day) {
    if (is_named[day]) days.push_back(static_cast<int>(day));
  }
  if (days.empty()) return std::nullopt;
  return days;
}

std::optional<Seconds> parse_break_length(std::string_view cell) {
  if (const std::optional<double> minutes = parse_decimal(cell)) return kMinute * *minutes;
  const std::string lowered = in_rota_form(cell);
  std::string_view text = lowered;
  if (text.find(':') != std::string_view::npos) return parse_time_of_day(text);
  const bool is_hours = remove_ending(text, {"hours", "hour", "hrs", "hr", "h"});
  remove_ending(text, {"minutes", "mins", "min", "m"});
  const std::optional<double> number = parse_decimal(text);
  if (!number) return std::nullopt;
  return (is_hours ? kHour : kMinute) * *number;
}

bool means_off(std::string_view cell) {
  const std::string text = in_rota_form(cell);
  return is_missing(cell) ||
         is_among(text, {"off", "day off", "off duty", "rest", "rest day", "rd", "oos", "-", "--"});
}

}  // namespace sortie::formats
