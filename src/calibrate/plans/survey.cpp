#include "calibrate/plans/survey.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "calibrate/names.hpp"
#include "sortie/error.hpp"
#include "text/text.hpp"

namespace sortie::calibrate {
namespace {

using Units = std::vector<const SentUnit*>;

void check_patterns(const CallLog& log, const std::string& flag,
                    const std::vector<std::string>& patterns,
                    const IndexedVector<UnitTypeIndex, std::string>& fleet_types) {
  const auto& types = log.units.types;
  for (const std::string& pattern : patterns) {
    if (types.empty()) {
      throw InputError(fmt::format("{}: no column of {} is seen to hold the unit types that it "
                                   "speaks of. Name one with --unit-type",
                                   flag, log.name),
                       "--unit-type");
    }
    const auto fits = [&](const std::string& type) { return fits_pattern(type, pattern); };
    if (std::ranges::any_of(types, fits) || std::ranges::any_of(fleet_types, fits)) continue;
    throw InputError(fmt::format("{}: no unit in {} has the type {}. It has {}", flag, log.name,
                                 in_quotes(pattern), quoted_list({types.begin(), types.end()})),
                     flag);
  }
}

// A log with a row for each call may name its first unit's type, which says nothing of the rest.
bool lists_each_unit(const CallLog& log) {
  constexpr std::size_t kOneIn = 10;
  IndexedVector<CallTypeIndex, std::size_t> calls(log.types.size());
  IndexedVector<CallTypeIndex, std::size_t> with_several(log.types.size());
  for (const ObservedCall& call : log.calls) {
    ++calls[call.type];
    if (log.units.of(call).size() > 1) ++with_several[call.type];
  }
  for (const CallTypeIndex type : calls.indices()) {
    if (with_several[type] >= 2 && kOneIn * with_several[type] >= calls[type]) return true;
  }
  return false;
}

// The most that were at the call at once, and at least one. A unit that was cancelled on its way,
// or came free before the next arrived, was replaced by that one rather than joined.
std::size_t most_at_once(const Units& units) {
  std::size_t most = 1;
  for (const SentUnit* newcomer : units) {
    const float time_s = newcomer->visit.arrival_s();
    const auto is_there = [&](const SentUnit* unit) { return unit->visit.is_at_call(time_s); };
    if (!is_there(newcomer)) continue;
    most = std::max(most, static_cast<std::size_t>(std::ranges::count_if(units, is_there)));
  }
  return most;
}

void count_group(const Units& units, UnitGroupIndex group, ObservedCall& call,
                 GroupTurnout& turnout) {
  const std::size_t count = most_at_once(units);
  for (std::size_t over = 0; over < std::min(count, kMostPlannedUnits); ++over) {
    ++turnout.calls_over[over];
  }
  const SentUnit* lead = nullptr;
  if (group == kAmbulances) {
    lead = std::ranges::max(units, {}, [](const SentUnit* unit) { return unit->visit.job.rank(); });
    call.job = lead->visit.job;
    if (count == 1) return;
  }
  for (const SentUnit* unit : units) {
    if (unit != lead) turnout.jobs.add(unit->visit);
  }
}

void count_turnouts(CallLog& log, ResponseSurvey& survey) {
  IndexedVector<UnitGroupIndex, Units> by_group(survey.groups.members.size());
  survey.turnouts.resize(log.types.size());
  for (TypeTurnout& turnout : survey.turnouts) turnout.groups.resize(by_group.size());
  for (ObservedCall& call : log.calls) {
    TypeTurnout& turnout = survey.turnouts[call.type];
    const std::span<const SentUnit> units = log.units.of(call);
    ++turnout.calls;
    turnout.units_sent += units.size();
    if (units.size() > 1) ++turnout.calls_with_several;
    for (const SentUnit& unit : units) {
      if (const auto group = survey.groups.of_type[unit.type]) by_group[*group].push_back(&unit);
    }
    call.job = {};
    for (const UnitGroupIndex group : by_group.indices()) {
      if (by_group[group].empty()) continue;
      count_group(by_group[group], group, call, turnout.groups[group]);
      by_group[group].clear();
    }
  }
}

UnitCounts typical_counts(const TypeTurnout& turnout) {
  UnitCounts counts(turnout.groups.size());
  UnitGroupIndex commonest = kAmbulances;
  if (turnout.calls >= TypeTurnout::kFewestCalls) {
    for (const UnitGroupIndex group : counts.indices()) {
      const auto& calls_over = turnout.groups[group].calls_over;
      for (const std::size_t calls : calls_over)
        counts[group] += 2 * calls > turnout.calls ? 1U : 0U;
      if (calls_over[0] > turnout.groups[commonest].calls_over[0]) commonest = group;
    }
  }
  counts[commonest] = std::max<std::size_t>(counts[commonest], 1);
  return counts;
}

std::string group_name(const CallLog& log, const std::vector<LoggedUnitTypeIndex>& members) {
  std::string name;
  for (const LoggedUnitTypeIndex type : members) {
    name += (name.empty() ? "" : " or ") + log.units.types[type];
  }
  return name;
}

void warn_of_guessed_roles(CallLog& log, const ResponseSurvey& survey) {
  const auto is_guessed = [](const UnitRole& role) {
    return role.sent > 0 && role.basis != RoleBasis::kFlag;
  };
  if (survey.roles.shows_who_transported ||
      std::ranges::none_of(survey.roles.by_type, is_guessed)) {
    return;
  }
  log.account.warnings.push_back(fmt::format(
      "The log does not show which unit took a patient to hospital. Going by names and time on "
      "task, an ambulance is a unit of type {}. --transporting TYPE,... settles it.",
      group_name(log, survey.groups.members[kAmbulances])));
}

}  // namespace

void SupportJobs::add(const ObservedVisit& visit) {
  if (!visit.job.reached_scene()) return;
  if (visit.stay_s() > 0) stay.add(visit.stay_s());
  if (visit.job.scene_s > 0) scene.add(visit.job.scene_s);
  if (visit.job.handover_s > 0) handover.add(visit.job.handover_s);
  transported.add(visit.job.transported() ? 1 : 0);
}

void SupportJobs::add(const SupportJobs& other) {
  stay.add(other.stay);
  scene.add(other.scene);
  handover.add(other.handover);
  transported.add(other.transported);
}

std::optional<ResponseSurvey> survey_responses(
    CallLog& log, const RoleOptions& options,
    const IndexedVector<UnitTypeIndex, std::string>& fleet_types) {
  check_patterns(log, "--transporting", options.transporting, fleet_types);
  check_patterns(log, "--first-responders", options.first_responders, fleet_types);
  if (log.units.types.empty()) return std::nullopt;
  if (!lists_each_unit(log)) {
    log.account.assumptions.emplace_back(
        "Few calls have rows for several units, so the log shows no response plans.");
    return std::nullopt;
  }
  ResponseSurvey survey{.roles = find_unit_roles(log, options)};
  survey.groups = group_unit_types(log, survey.roles, options);
  if (survey.groups.members[kAmbulances].empty()) {
    log.account.warnings.push_back(fmt::format(
        "None of the unit types {} is seen to carry patients, so no response plans are learned. "
        "Name those that do with --transporting.",
        quoted_list({log.units.types.begin(), log.units.types.end()})));
    return std::nullopt;
  }
  warn_of_guessed_roles(log, survey);
  for (const auto& members : survey.groups.members) {
    survey.group_names.add(survey.group_names.empty() ? "ambulance" : group_name(log, members));
  }
  count_turnouts(log, survey);
  for (TypeTurnout& turnout : survey.turnouts) turnout.typical = typical_counts(turnout);
  return survey;
}

}  // namespace sortie::calibrate
