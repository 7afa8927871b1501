#include "calibrate/plans/response_plans.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "calibrate/names.hpp"
#include "text/text.hpp"

namespace sortie::calibrate {
namespace {

class Planner {
 public:
  Planner(const ResponseSurvey& survey, const IndexedVector<CallTypeIndex, LoggedType>& types,
          const System& lists, const FleetGroups& fleet_groups, CallLog& log)
      : survey_(survey), types_(types), lists_(lists), fleet_groups_(fleet_groups), log_(log) {}

  ResponsePlans plan() {
    for (const CallTypeIndex type : types_.indices()) {
      counts_.add(affordable_counts(type));
      warn_if_without_ambulance(type);
      taken_ids_.push_back(types_[type].id);
      taken_ids_.insert(taken_ids_.end(), types_[type].values.begin(), types_[type].values.end());
    }
    plans_.needs.resize(types_.size());
    for (const UnitGroupIndex group : survey_.group_names.indices()) {
      if (group != kAmbulances) add_needs(group);
    }
    for (const CallTypeIndex type : types_.indices()) {
      if (counts_[type][kAmbulances] > 0) plans_.needs[type].push_back(types_[type].id);
    }
    add_needs(kAmbulances);
    if (unit_types_of(kAmbulances).size() < lists_.unit_types.size()) {
      plans_.ambulance_types = unit_types_of(kAmbulances);
    }
    note_idle_unit_types();
    return std::move(plans_);
  }

 private:
  [[nodiscard]] std::vector<std::string> unit_types_of(UnitGroupIndex group) const {
    std::vector<std::string> names;
    for (const UnitTypeIndex type : fleet_groups_.indices()) {
      if (fleet_groups_[type] == group) names.push_back(lists_.unit_types[type]);
    }
    return names;
  }

  UnitCounts affordable_counts(CallTypeIndex type) {
    UnitCounts counts = survey_.turnouts[type].typical;
    const UnitCounts fleet = count_fleet(lists_, fleet_groups_, counts.size());
    std::size_t room = kMostPlannedUnits;
    for (const UnitGroupIndex group : counts.indices()) {
      // With no stations there is no fleet yet to hold the plan to.
      const std::size_t most = lists_.fleet.empty() ? room : std::min(room, fleet[group]);
      if (counts[group] > most) {
        log_.account.warnings.push_back(fmt::format(
            "Most calls of type {} got {} × {}, but its plan has {}, since {}.",
            in_quotes(types_[type].id), counts[group], survey_.group_names[group], most,
            most == room ? fmt::format("a plan holds at most {} units", kMostPlannedUnits)
                         : "the fleet has no more. --units gives the fleet"));
        counts[group] = most;
      }
      room -= counts[group];
    }
    if (room == kMostPlannedUnits) counts[kAmbulances] = 1;
    return counts;
  }

  void warn_if_without_ambulance(CallTypeIndex type) {
    if (counts_[type][kAmbulances] > 0) return;
    const TypeTurnout& turnout = survey_.turnouts[type];
    log_.account.warnings.push_back(fmt::format(
        "Only {} of {} calls of type {} got an ambulance, so its plan has none. If they are not "
        "all medical, --where leaves the others out.",
        turnout.groups[kAmbulances].calls_over[0], turnout.calls, in_quotes(types_[type].id)));
  }

  [[nodiscard]] std::string need_name(UnitGroupIndex group) const {
    if (group == kAmbulances) return "extra_ambulance";
    if (group == survey_.groups.first_responders) return "first_response";
    return keyword_form(log_.units.types[survey_.groups.members[group].front()]);
  }

  // Urgent and routine calls weigh differently, so each kind has its own need.
  void add_needs(UnitGroupIndex group) {
    const std::size_t own = group == kAmbulances ? 1 : 0;
    std::string name = need_name(group);
    for (const bool is_urgent : {true, false}) {
      const std::string id = unused_id(name, taken_ids_);
      SupportJobs jobs;
      bool is_needed = false;
      for (const CallTypeIndex type : types_.indices()) {
        if (types_[type].is_urgent != is_urgent || counts_[type][group] <= own) continue;
        is_needed = true;
        jobs.add(survey_.turnouts[type].groups[group].jobs);
        plans_.needs[type].insert(plans_.needs[type].end(), counts_[type][group] - own, id);
      }
      if (!is_needed) continue;
      plans_.need_types.push_back({id, group, is_urgent, group == survey_.groups.first_responders,
                                   estimate_support(jobs, group, survey_.roles), jobs.stay.count(),
                                   unit_types_of(group)});
      taken_ids_.push_back(id);
      name += "_routine";
    }
  }

  void note_idle_unit_types() {
    std::vector<std::string> idle;
    for (const UnitTypeIndex type : fleet_groups_.indices()) {
      const auto is_served = [&](const NeedType& need) {
        return fleet_groups_[type] == need.group;
      };
      if (fleet_groups_[type] != kAmbulances &&
          std::ranges::none_of(plans_.need_types, is_served)) {
        idle.push_back(lists_.unit_types[type]);
      }
    }
    if (idle.empty()) return;
    log_.account.assumptions.push_back(
        fmt::format("Units of type {} carry no patients and are in no plan, so they are never "
                    "sent. --transporting or --first-responders gives them a role.",
                    quoted_list(idle)));
  }

  const ResponseSurvey& survey_;
  const IndexedVector<CallTypeIndex, LoggedType>& types_;
  const System& lists_;
  const FleetGroups& fleet_groups_;
  CallLog& log_;
  IndexedVector<CallTypeIndex, UnitCounts> counts_;
  std::vector<std::string> taken_ids_;
  ResponsePlans plans_;
};

}  // namespace

ResponsePlans make_plans(const ResponseSurvey& survey,
                         const IndexedVector<CallTypeIndex, LoggedType>& types, const System& lists,
                         const FleetGroups& fleet_groups, CallLog& log) {
  return Planner(survey, types, lists, fleet_groups, log).plan();
}

JobEstimate estimate_support(const SupportJobs& jobs, UnitGroupIndex group,
                             const UnitRoles& roles) {
  const auto fitted = [](const DurationSample& seen) {
    return seen.is_enough() ? std::optional(seen.service_time()) : std::nullopt;
  };
  // Under this share, an extra ambulance is there to lend hands rather than for a second patient.
  constexpr double kLeastTransportShare = 0.1;
  if (group != kAmbulances || !roles.shows_who_transported || !jobs.transported.is_enough() ||
      jobs.transported.mean() < kLeastTransportShare) {
    return {.scene = fitted(jobs.stay), .transport_share = 0, .scenes = jobs.stay};
  }
  return {.scene = fitted(jobs.scene),
          .handover = fitted(jobs.handover),
          .transport_share = jobs.transported.mean()};
}

}  // namespace sortie::calibrate
