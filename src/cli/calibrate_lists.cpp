#include "cli/calibrate_lists.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "calibrate/response/guessed_places.hpp"
#include "calibrate/system_writer.hpp"
#include "formats/site_lists.hpp"

namespace sortie::cli {
namespace {

// Returns whether the fleet now has the log's shifts.
bool infer_duty(const ListedSystem& listed, const calibrate::Homes& homes, System& lists,
                render::Calibrated& result) {
  if (listed.inference == Inference::kNone) return false;
  calibrate::CallLog& log = result.log;
  const calibrate::LoggedTime& time = result.calibration.logged_time;
  std::optional<std::string> obstacle = calibrate::obstacle_to_shifts(log, time);
  if (!obstacle && lists.fleet.empty()) obstacle = "there are no stations to base units at";
  if (!obstacle) {
    result.on_duty = listed.has_unit_list
                         ? calibrate::infer_shifts(lists, log, time)
                         : calibrate::infer_fleet(lists, log, time, result.survey, listed.roles,
                                                  listed.trip_roles, homes);
    if (result.on_duty.empty()) obstacle = "the log names none of the ambulances";
  }
  if (!obstacle) return true;
  if (listed.inference == Inference::kRequired) {
    reject_flag(
        "shifts",
        fmt::format("they cannot be inferred, since {}. Give them with --roster{}", *obstacle,
                    log.activity.jobs.empty() ? ", or name the column with --unit-id" : ""));
  }
  if (!log.activity.jobs.empty() && !lists.fleet.empty()) {
    log.account.assumptions.push_back(
        fmt::format("Units are always on duty: no shifts are inferred, since {}.", *obstacle));
  }
  return false;
}

Json draft_of(const ListedSystem& listed, System lists, render::Calibrated& result) {
  calibrate::CallLog& log = result.log;
  std::vector<std::string> assumptions = listed.inputs.assumptions;
  const std::string all_homeless = fmt::format(R"({} units have no "home")", lists.fleet.size());
  const auto dealt = std::ranges::find_if(assumptions, [&](const std::string& assumption) {
    return assumption.starts_with(all_homeless);
  });
  const bool needs_homes = dealt != assumptions.end() || !listed.roles.is_fleet_listed;
  const calibrate::Homes homes = needs_homes && !lists.stations.empty()
                                     ? calibrate::settled_homes(log, listed.runs, lists)
                                     : calibrate::Homes{};
  if (const std::size_t placed =
          dealt != assumptions.end() ? calibrate::rehome_fleet(lists, log, homes) : 0) {
    *dealt = fmt::format("{}, so {} are based where their trips seem to set out from.",
                         all_homeless, placed);
  }
  calibrate::RoleOptions roles = listed.roles;
  if (infer_duty(listed, homes, lists, result)) {
    roles.is_fleet_listed = true;
    std::erase(assumptions, formats::kAssumedFleet);
  }
  std::ranges::move(assumptions, std::back_inserter(log.account.assumptions));
  if (const auto& survey = result.survey) {
    const calibrate::FleetGroups fleet_groups = calibrate::staff_plans(
        lists, log, *survey, roles, calibrate::total_length(result.calibration.logged_time));
    result.plans = calibrate::make_plans(*survey, listed.inputs.types, lists, fleet_groups, log);
  }
  return calibrate::new_system_json(lists, listed.inputs.types, result.calibration, result.plans,
                                    log.account.assumptions);
}

}  // namespace

// Unasked, nothing that the user has said of the fleet is changed.
Inference read_inference(const Arguments& arguments) {
  const std::vector<std::string> names{"auto", "infer", "none"};
  const auto asked = static_cast<Inference>(arguments.choice("shifts", names).value_or(0));
  for (const char* flag : {"roster", "system"}) {
    if (!arguments.has(flag)) continue;
    if (asked == Inference::kRequired)
      reject_flag("shifts", fmt::format("--{} settles this. Give one or the other", flag));
    return Inference::kNone;
  }
  return asked == Inference::kIfPossible && arguments.has("units") ? Inference::kNone : asked;
}

Json ListedSystem::draft(render::Calibrated& result) const {
  return draft_of(*this, inputs.lists, result);
}

std::optional<StandIn> ListedSystem::draft_with_guesses(render::Calibrated& result) const {
  if (runs.all.empty()) return std::nullopt;
  System lists = inputs.lists;
  if (lists.stations.empty()) {
    lists.stations = calibrate::guess_stations(result.log, runs);
    if (lists.stations.empty()) return std::nullopt;
    result.guessed_stations = lists.stations.size();
    for (const StationIndex station : lists.stations.indices())
      lists.fleet.push_back({lists.stations[station].id, UnitTypeIndex{}, station});
  }
  if (lists.hospitals.empty()) {
    lists.hospitals = calibrate::guess_hospitals(result.log, runs);
    result.guessed_hospitals = lists.hospitals.size();
  }
  const calibrate::LogAccount account = result.log.account;
  StandIn stand_in{draft_of(*this, std::move(lists), result), std::exchange(result.plans, {})};
  result.log.account = account;
  result.on_duty.clear();
  return stand_in;
}

}  // namespace sortie::cli
