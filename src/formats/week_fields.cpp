#include "formats/week_fields.hpp"

#include <fmt/format.h>

#include <array>
#include <cmath>

#include "text/text.hpp"
#include "text/timestamp.hpp"

namespace sortie::formats {

Seconds read_clock_time(const Field& field) {
  const std::optional<Seconds> time = parse_time_of_day(field.text());
  if (!time)
    field.fail(fmt::format("found {}. Give a time from 00:00 to 24:00", in_quotes(field.text())));
  return *time;
}

std::vector<int> read_days(const Field& period) {
  if (const std::optional<Field> slip = period.find("day")) {
    slip->fail(R"(give "days" and a list, such as ["mon", "tue"])");
  }
  const std::optional<Field> list = period.find("days");
  if (!list) return {0, 1, 2, 3, 4, 5, 6};
  std::vector<int> days;
  for (const Field& item : list->items(7)) {
    const std::optional<int> day = parse_weekday(item.text());
    if (!day) {
      item.fail(fmt::format("found {}. Give mon, tue, wed, thu, fri, sat or sun",
                            in_quotes(item.text())));
    }
    days.push_back(*day);
  }
  if (days.empty()) list->fail("the list is empty. Name a day, or leave it out for every day");
  return days;
}

std::string_view weekday_name(int day) {
  constexpr std::array kNames{"Monday", "Tuesday",  "Wednesday", "Thursday",
                              "Friday", "Saturday", "Sunday"};
  return kNames.at(static_cast<std::size_t>(day));
}

std::string clock_text(Seconds moment) {
  const long minutes = std::lround(moment / kMinute);
  return fmt::format("{:02}:{:02}", minutes / 60 % 24, minutes % 60);
}

}  // namespace sortie::formats
