#include "formats/roster_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "formats/limits.hpp"
#include "formats/roster_reader.hpp"
#include "formats/roster_table.hpp"
#include "formats/week_fields.hpp"
#include "text/id_table.hpp"
#include "text/text.hpp"
#include "text/time_cell.hpp"

namespace sortie::formats {
namespace {

InputError error_at(const std::string& file, std::size_t line, std::string_view problem) {
  return InputError(fmt::format("{}: line {}: {}", file, line, problem),
                    fmt::format("line {}", line));
}

// Counted from a Monday.
std::optional<int> day_number(std::string_view date, DateOrder order) {
  constexpr int kMondayTo1970 = 3;
  std::optional<Timestamp> time = parse_time_cell(date, order);
  if (!time) time = parse_time_number(date);
  if (!time) return std::nullopt;
  return static_cast<int>(time->wall_clock / std::chrono::days(1)) + kMondayTo1970;
}

// The order that reads the most dates and, among equals, puts them closest together.
DateOrder find_order(const std::vector<RosterEntry>& entries, const std::string& file) {
  const auto misfit = [&](DateOrder order) {
    std::size_t unread = 0;
    std::set<int> days;
    for (const RosterEntry& entry : entries) {
      const std::optional<int> day = day_number(entry.date, order);
      if (day) days.insert(*day);
      unread += day ? 0U : 1U;
    }
    return std::pair(unread, days.empty() ? 0 : *days.rbegin() - *days.begin());
  };
  const auto month_first = misfit(DateOrder::kMonthFirst);
  const auto day_first = misfit(DateOrder::kDayFirst);
  if (day_first < month_first) return DateOrder::kDayFirst;
  for (const RosterEntry& entry : entries) {
    if (month_first == day_first && day_number(entry.date, DateOrder::kMonthFirst) !=
                                        day_number(entry.date, DateOrder::kDayFirst)) {
      throw error_at(file, entry.line,
                     in_quotes(entry.date) +
                         " may have the day or the month first. Write dates as 2026-03-02");
    }
  }
  return DateOrder::kMonthFirst;
}

// The break in full, from as much as its row says.
Break filled_in(const WrittenBreak& meal, const Hours& shift, const Field& row) {
  const auto span = [](Seconds from, Seconds to) {
    return to > from ? to - from : to + kDay - from;
  };
  if (meal.length && meal.from) return {*meal.from, meal.until.value_or(*meal.from), *meal.length};
  if (meal.length) {
    const Seconds third = span(shift.from, shift.to) / 3;
    return {meal.until ? shift.from : shift.from + third,
            meal.until.value_or(shift.from + third * 2), *meal.length};
  }
  // So short a span is the break itself.
  if (!meal.from || !meal.until || span(*meal.from, *meal.until) > kHour)
    row.fail(R"(the break has no length. Give it in a column "break minutes")");
  return {*meal.from, *meal.from, span(*meal.from, *meal.until)};
}

bool opens_in(const WrittenBreak& meal, const Hours& shift) {
  if (!meal.from) return true;
  const bool has_begun = *meal.from >= shift.from;
  const bool goes_on = *meal.from < shift.to;
  return shift.from < shift.to ? has_begun && goes_on : has_begun || goes_on;
}

class WeekBuilder {
 public:
  WeekBuilder(const std::string& name, std::vector<RosterEntry> entries, Findings& findings)
      : roster_{name, {}}, entries_(std::move(entries)), findings_(findings) {}

  Roster build() {
    const DateOrder order = find_order(entries_, roster_.name);
    for (const RosterEntry& entry : entries_) {
      attempt([&] { note(entry, order); });
    }
    for (std::size_t unit = 0; unit < days_.size(); ++unit) fold_into_week(unit);
    return std::move(roster_);
  }

 private:
  using Day = std::vector<const RosterEntry*>;

  // A row for several days is at fault only once.
  void attempt(const std::function<void()>& step) {
    std::vector<InputError>& errors = findings_.errors;
    if (errors.size() >= limits::kErrors || findings_.attempt(step)) return;
    if (!faulted_.insert(errors.back().path()).second) errors.pop_back();
  }

  void note(const RosterEntry& entry, DateOrder order) {
    const auto fail = [&](std::string_view problem) {
      throw error_at(roster_.name, entry.line, problem);
    };
    const std::size_t place = ids_.match(entry.unit).value_or(days_.size());
    if (place == days_.size()) {
      if (place == limits::kUnits) fail(fmt::format("there are over {} units. List fewer", place));
      if (entry.unit.size() > limits::kIdBytes) fail("the unit's id is too long. Shorten it");
      ids_.add(entry.unit);
      roster_.units.push_back({entry.line, entry.unit, {}, {}, {}});
      days_.emplace_back();
    }
    RosteredUnit& unit = roster_.units[place];
    for (const auto& [known, given] :
         {std::pair(&unit.type, &entry.type), std::pair(&unit.home, &entry.home)}) {
      if (known->empty()) *known = *given;
      if (given->empty() || same_keyword(*known, *given)) continue;
      fail(
          fmt::format("{} has {} here and {} above, but a unit has one type and one home. Make "
                      "them agree, or give this shift to another unit",
                      in_quotes(unit.id), in_quotes(*given), in_quotes(*known)));
    }
    std::vector<int> days = entry.days;
    if (!entry.date.empty()) {
      const std::optional<int> day = day_number(entry.date, order);
      if (!day)
        fail(fmt::format("found {}. Give a date such as 2026-03-02", in_quotes(entry.date)));
      days = {*day};
    }
    for (const int day : days) {
      days_[place][day + 7 * entry.week].push_back(&entry);
      (entry.date.empty() ? named_days_ : dates_).insert(day + 7 * entry.week);
    }
  }

  // The rules on shifts are those of the system file, so each is put as a record of one.
  void add_shifts(const RosterEntry& entry, int day, std::vector<Shift>& shifts) {
    const std::string place = fmt::format("line {}", entry.line);
    const WrittenBreak& meal = entry.meal;
    for (const Hours& hours : entry.hours) {
      Shift shift{hours.from, hours.to};
      // Of a row's several shifts, the break belongs to those in which it can begin.
      const bool is_anothers = !opens_in(meal, hours) && lines_with_a_break_.contains(entry.line);
      if ((meal.from || meal.until || meal.length) && !is_anothers)
        shift.meal = filled_in(meal, hours, Field(Json(), roster_.name, place));
      read_shifts(Field(shift_json(shift, {day % 7}), roster_.name, place), shifts, findings_);
    }
  }

  [[nodiscard]] static std::set<std::size_t> lines_whose_break_fits(
      const std::vector<RosterEntry>& entries) {
    std::set<std::size_t> lines;
    for (const RosterEntry& entry : entries) {
      for (const Hours& hours : entry.hours) {
        if (opens_in(entry.meal, hours)) lines.insert(entry.line);
      }
    }
    return lines;
  }

  [[nodiscard]] static bool agree(const Day& one, const Day& other) {
    const auto terms = [](const Day& day) {
      std::multiset<std::array<double, 5>> all;
      const auto value = [](std::optional<Seconds> time) { return time ? time->value() : -1; };
      for (const RosterEntry* entry : day) {
        const auto& [from, until, length] = entry->meal;
        for (const Hours& hours : entry->hours)
          all.insert(
              {value(hours.from), value(hours.to), value(from), value(until), value(length)});
      }
      return all;
    };
    return terms(one) == terms(other);
  }

  // Each day of the week is taken from the first time that it comes, and must recur unchanged.
  void fold_into_week(std::size_t place) {
    RosteredUnit& unit = roster_.units[place];
    const Day off;
    std::set<std::pair<const RosterEntry*, int>> week;  // In the order of the rows.
    for (const std::set<int>* days : {&named_days_, &dates_}) {
      std::array<const Day*, 7> firsts{};
      for (const int day : *days) {
        const auto found = days_[place].find(day);
        const Day& entries = found == days_[place].end() ? off : found->second;
        const Day*& first = firsts.at(static_cast<std::size_t>(day % 7));
        if (first == nullptr) {
          first = &entries;
          for (const RosterEntry* entry : entries) week.emplace(entry, day);
        } else if (!agree(*first, entries)) {
          attempt([&] {
            throw error_at(roster_.name, (entries.empty() ? *first : entries).front()->line,
                           fmt::format("{} does not work the same hours every {}, but a roster "
                                       "repeats each week. Keep one typical week",
                                       in_quotes(unit.id), weekday_name(day % 7)));
          });
          return;
        }
      }
    }
    for (const auto& shifts : week)
      attempt([&] { add_shifts(*shifts.first, shifts.second, unit.shifts); });
  }

  Roster roster_;
  const std::vector<RosterEntry> entries_;
  const std::set<std::size_t> lines_with_a_break_ = lines_whose_break_fits(entries_);
  Findings& findings_;
  IdTable ids_{"unit"};
  std::vector<std::map<int, Day>> days_;  // For each unit, by the day's number.
  std::set<int> named_days_, dates_;      // Those that any row has.
  std::set<std::string> faulted_;
};

// Turns what a roster says of a unit into the system's terms.
struct FleetTerms {
  const std::string& file;
  IdTable types;
  IdTable stations;

  void apply(const RosteredUnit& listed, FleetUnit& unit) const {
    const auto resolve = [&](const IdTable& table, const std::string& id) {
      const std::optional<std::size_t> found = table.match(id);
      if (!found) throw error_at(file, listed.line, table.unknown(id));
      return *found;
    };
    if (!listed.type.empty()) unit.type = UnitTypeIndex(resolve(types, listed.type));
    if (!listed.home.empty()) unit.home = StationIndex(resolve(stations, listed.home));
    unit.shifts = listed.shifts;
  }

  [[nodiscard]] FleetUnit new_unit(const RosteredUnit& listed, const IdTable& fleet) const {
    if (listed.home.empty() || (listed.type.empty() && types.size() > 1)) {
      throw error_at(file, listed.line,
                     as_sentence(fleet.unknown(listed.id)) +
                         R"( To add it to the fleet, give it a "type" and a "home")");
    }
    FleetUnit unit{listed.id, {}, {}};
    apply(listed, unit);
    return unit;
  }
};

void warn_of_units(const Roster& roster, const std::vector<std::string>& ids, std::string_view fate,
                   Findings& findings) {
  if (ids.empty()) return;
  findings.warnings.emplace_back(
      fmt::format("{}: {}{} {}", roster.name, in_quotes(ids.front()),
                  ids.size() > 1 ? fmt::format(" and {} more are", ids.size() - 1) : " is", fate));
}

}  // namespace

Roster read_roster(std::istream& input, const std::string& name, Findings& findings) {
  const std::size_t earlier_errors = findings.errors.size();
  Roster roster = WeekBuilder(name, read_roster_table(input, name, findings), findings).build();
  if (findings.errors.size() == earlier_errors &&
      std::ranges::all_of(roster.units, [](const auto& unit) { return unit.shifts.empty(); })) {
    throw InputError(name + ": there are no shifts below the header. List at least one");
  }
  return roster;
}

void apply_roster(const Roster& roster, System& system, Findings& findings) {
  const IdTable units("unit", system.fleet);
  const FleetTerms terms{
      roster.name, {"unit type", system.unit_types}, {"station", system.stations}};
  std::vector<std::string> resting;
  for (const RosteredUnit& listed : roster.units) {
    if (findings.errors.size() >= limits::kErrors) break;
    const std::optional<std::size_t> known = units.match(listed.id);
    findings.attempt([&] {
      if (listed.shifts.empty()) {
        if (known) resting.push_back(system.fleet[*known].id);
      } else if (known) {
        terms.apply(listed, system.fleet[*known]);
      } else {
        system.fleet.push_back(terms.new_unit(listed, units));
      }
    });
  }
  // A unit whose rows failed would seem to be missing.
  if (!findings.errors.empty()) return;
  std::erase_if(system.fleet,
                [&](const FleetUnit& unit) { return std::ranges::count(resting, unit.id) > 0; });
  if (system.fleet.size() > limits::kUnits) {
    throw InputError(fmt::format("{}: the fleet would have over {} units. List fewer", roster.name,
                                 limits::kUnits));
  }
  std::vector<std::string> tireless;
  for (const FleetUnit& unit : system.fleet) {
    if (unit.shifts.empty()) tireless.push_back(unit.id);
  }
  warn_of_units(roster, resting, "off all week, and so left out of the fleet", findings);
  warn_of_units(roster, tireless,
                "not listed, and so always on duty. Add a row with the hours, or with OFF",
                findings);
}

}  // namespace sortie::formats
