#include "formats/roster_columns.hpp"

#include <algorithm>

#include "formats/roster_cells.hpp"
#include "text/column_name.hpp"
#include "text/text.hpp"
#include "text/time_cell.hpp"

namespace sortie::formats {
namespace {

// Of two columns with one role, the one that fits better has it.
struct Claim {
  RosterColumns::Role role;
  int fit = 1;
};

RosterColumns::Role break_role(const ColumnName& name, bool starts, bool ends) {
  using enum RosterColumns::Role;
  if (name.has({"min", "mins", "minute", "length", "duration"})) return kBreakLength;
  if (starts == ends) return kBreak;
  return ends ? kBreakUntil : kBreakFrom;
}

std::optional<Claim> claim_of(const ColumnName& name) {
  using enum RosterColumns::Role;
  const bool starts = name.has({"start", "from", "begin", "on", "in", "earliest", "open"});
  const bool ends =
      name.has({"end", "ends", "until", "to", "finish", "off", "out", "latest", "close"});
  if (name.has({"break", "meal", "lunch"})) return Claim{break_role(name, starts, ends)};
  if (name.has({"date"}) && !name.has({"time"}))
    return ends ? std::nullopt : std::optional(Claim{kDate});
  if (name.has({"home", "station", "base", "post"}))
    return Claim{kHome, name.has({"name"}) ? 1 : 2};
  if (name.has({"day", "days", "weekday", "dow"}))
    return ends ? std::nullopt : std::optional(Claim{kDays});
  if (starts != ends) return Claim{ends ? kEnd : kStart, name.has({"start", "end"}) ? 2 : 1};
  if (name.has({"shift", "hours", "time"})) return Claim{kHours, name.has({"time"}) ? 2 : 1};
  if (name.has({"type", "level", "capability"})) return Claim{kType};
  if (name.has({"unit", "callsign"})) return Claim{kUnit, name.has({"name"}) ? 4 : 5};
  if (name.has({"vehicle", "ambulance", "apparatus", "resource"})) return Claim{kUnit, 3};
  if (name.joined() == "id") return Claim{kUnit, 2};
  return name.has({"name", "crew", "medic", "truck"}) ? std::optional(Claim{kUnit}) : std::nullopt;
}

}  // namespace

RosterColumns::RosterColumns(std::span<const std::string_view> header) {
  std::array<int, kRoleCount> fits{};
  for (std::size_t column = 0; column < header.size(); ++column) {
    const std::string_view title = header[column];
    const ColumnName name(title);
    // "Mon 2 Mar" is a Monday, whatever its date, but "M1" is a unit.
    const auto digit =
        static_cast<std::size_t>(std::ranges::find_if(title, is_digit) - title.begin());
    auto days = parse_day_list(title);
    if (!days && digit > 2 && digit < title.size())
      days = parse_day_list(title.substr(0, title.find_first_of(" ,\n")));
    // "Weekday" heads a list of days, and "Weekdays" the hours of five.
    if (days && name.joined() != "weekday") {
      grid_.push_back({column, *days});
    } else if (parse_time_cell(title, DateOrder::kMonthFirst) ||
               parse_time_cell(title, DateOrder::kDayFirst)) {
      grid_.push_back({column, {}});
    } else if (const auto claim = claim_of(name); claim && claim->fit > fits[claim->role]) {
      fits[claim->role] = claim->fit;
      columns_[claim->role] = column;
    }
  }
  // A grid's corner is often left blank.
  if (!columns_[kUnit] && !grid_.empty() && header.front().empty()) columns_[kUnit] = 0;
}

std::size_t RosterColumns::likeness() const {
  return grid_.size() + columns_.size() -
         static_cast<std::size_t>(std::ranges::count(columns_, std::optional<std::size_t>()));
}

}  // namespace sortie::formats
