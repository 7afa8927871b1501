#include "render/check_roster.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "formats/week_fields.hpp"
#include "text/text.hpp"

namespace sortie::render {
namespace {

constexpr std::size_t kWeekMinutes = std::size_t{7} * 24 * 60;

Seconds moment_of(std::size_t minute) { return kMinute * static_cast<double>(minute); }

std::string moment_text(Seconds moment) {
  return fmt::format("{} {}",
                     formats::weekday_name(static_cast<int>(moment / kDay) % 7).substr(0, 3),
                     formats::clock_text(moment));
}

// For each minute of the week, counting only the units that may serve `need`, if it is given.
std::vector<int> units_on_duty(const System& system, const CallType* need = nullptr) {
  std::vector<int> counts(kWeekMinutes);
  for (const FleetUnit& unit : system.fleet) {
    if (need != nullptr && !need->is_served_by(unit.type)) continue;
    if (unit.shifts.empty()) ++counts[0];
    for (const Shift& shift : unit.shifts) {
      const auto end = static_cast<std::size_t>(shift.end / kMinute);
      ++counts[static_cast<std::size_t>(shift.start / kMinute)];
      --counts[end % kWeekMinutes];
      if (end >= kWeekMinutes) ++counts[0];
    }
  }
  std::partial_sum(counts.begin(), counts.end(), counts.begin());
  return counts;
}

struct Level {
  int units;
  Seconds from, to;
};

// Each stretch with one number on duty, by its start. The last may run into the next week.
std::vector<Level> levels_of(const std::vector<int>& counts) {
  std::vector<Level> levels;
  for (std::size_t minute = 0; minute < counts.size(); ++minute) {
    if (levels.empty() || levels.back().units != counts[minute])
      levels.push_back({counts[minute], moment_of(minute), {}});
    levels.back().to = moment_of(minute + 1);
  }
  if (levels.size() > 1 && levels.front().units == levels.back().units) {
    levels.back().to += levels.front().to;
    levels.erase(levels.begin());
  }
  return levels;
}

std::string span_text(const Level& level) {
  if (level.to - level.from == kWeek) return "all week";
  return fmt::format("{} to {}", moment_text(level.from), moment_text(level.to));
}

struct Staffing {
  explicit Staffing(const System& system) {
    const std::vector<Level> levels = levels_of(units_on_duty(system));
    least = most = levels.front();
    for (const Level& level : levels) {
      if (level.units < least.units) least = level;
      if (level.units > most.units) most = level;
      unit_hours += level.units * ((level.to - level.from) / kHour);
    }
  }

  Level least{}, most{};  // The first of each.
  double unit_hours = 0;
};

void doubt_cover(const System& system, CallTypeIndex type, Findings& findings) {
  const CallType& need = system.call_types[type];
  std::optional<Level> first;
  Seconds total;
  double missed = 0;
  for (const Level& level : levels_of(units_on_duty(system, &need))) {
    if (level.units > 0) continue;
    const auto by_zone = system.expected_needs(level.from, level.to, type);
    const double calls = std::accumulate(by_zone.begin(), by_zone.end(), 0.0);
    if (calls <= 0) continue;
    if (!first) first = level;
    total += level.to - level.from;
    missed += calls;
  }
  if (!first) return;
  findings.warnings.emplace_back(
      fmt::format("nobody who can serve {} is on duty for {:.3g} h a week, such as {}. About "
                  "{:.1f} such calls a week would wait. Add a shift, or let another type of unit "
                  "serve them",
                  in_quotes(need.id), total / kHour, span_text(*first), missed),
      "fleet");
}

// Breaks that must all begin within one span cannot outnumber the turns that fit into it.
void doubt_breaks(const System& system, std::size_t most_at_once, Findings& findings) {
  std::vector<Break> breaks;
  std::vector<Seconds> openings;
  for (const FleetUnit& unit : system.fleet) {
    for (const Shift& shift : unit.shifts) {
      if (!shift.meal) continue;
      openings.push_back(shift.meal->from);
      breaks.push_back(*shift.meal);
      breaks.push_back(shift.later_by(kWeek).meal.value_or(Break{}));
    }
  }
  std::ranges::sort(breaks, {}, &Break::until);
  std::ranges::sort(openings);
  openings.erase(std::unique(openings.begin(), openings.end()), openings.end());
  for (const Seconds opening : openings) {
    std::size_t owed = 0;
    Seconds shortest = Seconds::infinite();
    auto meal = std::ranges::lower_bound(breaks, opening, {}, &Break::until);
    for (; meal != breaks.end() && meal->until <= opening + kDay; ++meal) {
      if (meal->from < opening) continue;
      ++owed;
      shortest = std::min(shortest, meal->duration);
      const auto turns = static_cast<std::size_t>((meal->until - opening) / shortest) + 1;
      if (owed <= turns * most_at_once) continue;
      findings.warnings.emplace_back(
          fmt::format("more breaks must begin from {} than the {} that fit with crews.max_on_break "
                      "at {}. Widen or stagger their windows, or raise the limit",
                      span_text({0, opening, meal->until}), turns * most_at_once, most_at_once),
          "crews.max_on_break");
      return;
    }
  }
}

}  // namespace

Json roster_json(const System& system) {
  const Staffing staffing(system);
  const auto level_json = [](const Level& level) {
    return Json::object(
        {{"units", level.units}, {"from", moment_text(level.from)}, {"to", moment_text(level.to)}});
  };
  return Json::object({{"unit_hours", Json::rounded(staffing.unit_hours, 2)},
                       {"least", level_json(staffing.least)},
                       {"most", level_json(staffing.most)}});
}

std::string roster_text(const System& system) {
  if (!system.has_roster()) return {};
  const auto [least, most, unit_hours] = Staffing(system);
  const std::string head = fmt::format("        Roster of {:.0f} unit hours a week", unit_hours);
  if (least.units == most.units)
    return fmt::format("{}, with {} always on duty\n", head, most.units);
  return fmt::format("{}\n        On duty: at least {} ({}), at most {} ({})\n", head, least.units,
                     span_text(least), most.units, span_text(most));
}

void doubt_roster(const System& system, Findings& findings) {
  if (!system.has_roster()) return;
  for (const CallTypeIndex type : system.call_types.indices()) doubt_cover(system, type, findings);
  if (system.crews.max_on_break) doubt_breaks(system, *system.crews.max_on_break, findings);
}

}  // namespace sortie::render
