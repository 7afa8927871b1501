#include "calibrate/plans/staffing.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "calibrate/defaults.hpp"
#include "calibrate/names.hpp"
#include "formats/limits.hpp"
#include "sortie/error.hpp"
#include "text/text.hpp"

namespace sortie::calibrate {
namespace {

class Staffer {
 public:
  Staffer(System& lists, CallLog& log, const ResponseSurvey& survey, const RoleOptions& options)
      : lists_(lists), log_(log), survey_(survey), options_(options) {}

  FleetGroups staff(Seconds logged_time) {
    for (const UnitTypeIndex type : lists_.unit_types.indices()) groups_.add(group_of(type));
    retype_units_known_from_log();
    const UnitCounts listed = count_fleet(lists_, groups_, survey_.group_names.size());
    if (listed[kAmbulances] == 0 && !lists_.fleet.empty()) {
      throw InputError(
          fmt::format("--units: none of the types {} carries patients. List the ambulances too, or "
                      "name their types with --transporting",
                      quoted_list({lists_.unit_types.begin(), lists_.unit_types.end()})),
          "--units");
    }
    for (const UnitGroupIndex group : listed.indices()) {
      if (group != kAmbulances && listed[group] == 0) assume_units(group, logged_time);
    }
    return groups_;
  }

 private:
  [[nodiscard]] std::optional<LoggedUnitTypeIndex> logged_namesake(UnitTypeIndex type) const {
    const std::string name = code_form(lists_.unit_types[type]);
    for (const LoggedUnitTypeIndex logged : log_.units.types.indices()) {
      if (survey_.roles.by_type[logged].sent > 0 && code_form(log_.units.types[logged]) == name) {
        return logged;
      }
    }
    return std::nullopt;
  }

  // The type that the log gives the unit, if that is of some group. An assumed id means nothing.
  [[nodiscard]] std::optional<LoggedUnitTypeIndex> logged_type(const FleetUnit& unit) const {
    const auto found = log_.units.type_by_id.find(code_form(unit.id));
    if (!options_.is_fleet_listed || found == log_.units.type_by_id.end() ||
        !survey_.groups.of_type[found->second]) {
      return std::nullopt;
    }
    return found->second;
  }

  // The one group in which the log has units of the type, if it has over half of them.
  [[nodiscard]] std::optional<UnitGroupIndex> group_by_unit_ids(UnitTypeIndex type) const {
    std::optional<UnitGroupIndex> common;
    int found_less_missing = 0;
    for (const FleetUnit& unit : lists_.fleet) {
      if (unit.type != type) continue;
      const auto logged = logged_type(unit);
      found_less_missing += logged ? 1 : -1;
      if (!logged) continue;
      if (common && common != survey_.groups.of_type[*logged]) return std::nullopt;
      common = survey_.groups.of_type[*logged];
    }
    return found_less_missing > 0 ? common : std::nullopt;
  }

  [[nodiscard]] std::optional<UnitGroupIndex> group_of(UnitTypeIndex type) const {
    if (!options_.is_fleet_listed) return kAmbulances;
    if (const auto logged = logged_namesake(type)) return survey_.groups.of_type[*logged];
    const std::string& name = lists_.unit_types[type];
    if (options_.transports(name) == true) return kAmbulances;
    if (!options_.names_first_responder(name)) {
      if (const auto group = group_by_unit_ids(type)) return group;
      if (transports_by_name(name).value_or(true)) return kAmbulances;
      if (is_named_for_command(name)) return std::nullopt;
    }
    return survey_.groups.first_responders;
  }

  // The fleet's type for units that the log gives this one, added if it has none.
  UnitTypeIndex fleet_type_for(LoggedUnitTypeIndex logged) {
    const std::optional<UnitGroupIndex> group = survey_.groups.of_type[logged];
    std::string name = log_.units.types[logged];
    for (const UnitTypeIndex type : lists_.unit_types.indices()) {
      if (code_form(lists_.unit_types[type]) != code_form(name)) continue;
      if (groups_[type] == group) return type;
      name += " (no transport)";
    }
    groups_.add(group);
    return lists_.unit_types.add(name);
  }

  // A list without types, or with levels of care for types, does not tell an engine from a medic.
  void retype_units_known_from_log() {
    std::vector<std::string> retyped;
    for (FleetUnit& unit : lists_.fleet) {
      const auto logged = logged_type(unit);
      if (!logged || survey_.groups.of_type[*logged] == kAmbulances ||
          groups_[unit.type] != kAmbulances || logged_namesake(unit.type)) {
        continue;
      }
      unit.type = fleet_type_for(*logged);
      retyped.push_back(unit.id);
    }
    if (retyped.empty()) return;
    log_.account.assumptions.push_back(
        fmt::format("Listed units that are not ambulances in the log have the log's types: {}.",
                    quoted_list(retyped)));
  }

  // One at each station, or more if a plan or the workload takes more. 0 if no plan calls for any.
  [[nodiscard]] std::size_t units_wanted(UnitGroupIndex group, std::size_t stations,
                                         Seconds logged_time) const {
    std::size_t largest_plan = 0;
    Seconds work;
    for (const TypeTurnout& turnout : survey_.turnouts) {
      largest_plan = std::max(largest_plan, turnout.typical[group]);
      const DurationSample& stay = turnout.groups[group].jobs.stay;
      const Seconds job = stay.is_enough() ? Seconds(stay.mean()) : kUsualStay.mean_remaining();
      work +=
          (kUsualDriveToScene + job) * static_cast<double>(turnout.calls * turnout.typical[group]);
    }
    if (largest_plan == 0) return 0;
    const double for_work = std::ceil(work / logged_time / kUsualFirstResponderLoad);
    return std::max({stations, largest_plan, static_cast<std::size_t>(for_work)});
  }

  void assume_units(UnitGroupIndex group, Seconds logged_time) {
    std::vector<StationIndex> homes;
    for (const StationIndex station : lists_.stations.indices()) {
      if (lists_.stations[station].capacity != 0U) homes.push_back(station);
    }
    const std::size_t count = std::min(units_wanted(group, homes.size(), logged_time),
                                       limits::kUnits - lists_.fleet.size());
    if (count == 0) return;
    const UnitTypeIndex type = fleet_type_for(survey_.groups.members[group].front());
    if (homes.empty()) return;
    std::vector<std::string> ids;
    ids.reserve(lists_.fleet.size());
    for (const FleetUnit& unit : lists_.fleet) ids.push_back(unit.id);
    bool is_capacity_raised = false;
    for (std::size_t added = 0; added < count; ++added) {
      const StationIndex home = homes[added % homes.size()];
      const std::string id = fmt::format("{}-{}", lists_.unit_types[type], added + 1);
      lists_.fleet.push_back({unused_id(id, ids), type, home});
      if (std::optional<std::size_t>& capacity = lists_.stations[home].capacity) {
        ++*capacity;
        is_capacity_raised = true;
      }
    }
    log_.account.assumptions.push_back(fmt::format(
        "The plans call for units of type {}, and none is listed. The fleet gets {}: {}{}. --units "
        "with a column \"type\" gives the real ones.",
        in_quotes(lists_.unit_types[type]), count,
        count == homes.size() ? "one at each station" : "dealt to the stations in turn",
        is_capacity_raised ? ", with capacities raised to hold them" : ""));
  }

  System& lists_;
  CallLog& log_;
  const ResponseSurvey& survey_;
  const RoleOptions& options_;
  FleetGroups groups_;
};

}  // namespace

FleetGroups staff_plans(System& lists, CallLog& log, const ResponseSurvey& survey,
                        const RoleOptions& options, Seconds logged_time) {
  return Staffer(lists, log, survey, options).staff(logged_time);
}

UnitCounts count_fleet(const System& lists, const FleetGroups& fleet_groups, std::size_t groups) {
  UnitCounts counts(groups);
  for (const FleetUnit& unit : lists.fleet) {
    if (const auto group = fleet_groups[unit.type]) ++counts[*group];
  }
  return counts;
}

}  // namespace sortie::calibrate
