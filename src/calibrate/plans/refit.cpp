#include "calibrate/plans/refit.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "calibrate/names.hpp"

namespace sortie::calibrate {
namespace {

using Carriers = IndexedVector<CallTypeIndex, CallTypeIndex>;

// The need of the type's plan that is likeliest to transport, or else the type itself.
CallTypeIndex carrier_of(const System& system, CallTypeIndex type) {
  const std::vector<CallTypeIndex>& needs = system.call_types[type].needs;
  if (needs.empty()) return type;
  const CallTypeIndex likeliest = std::ranges::max(needs, {}, [&](CallTypeIndex need) {
    return std::pair(system.call_types[need].transport_probability, need == type);
  });
  return system.call_types[likeliest].transport_probability > 0 ? likeliest : type;
}

// The plans in which the need is met by a unit other than the call's own ambulance.
std::vector<CallTypeIndex> plans_supported_by(CallTypeIndex need, const System& system,
                                              const Carriers& carriers) {
  std::vector<CallTypeIndex> plans;
  for (const CallTypeIndex type : carriers.indices()) {
    if (carriers[type] != need && std::ranges::count(system.call_types[type].needs, need) > 0) {
      plans.push_back(type);
    }
  }
  return plans;
}

// The group that serves the need in the log, going by the names of the unit types that may.
std::optional<UnitGroupIndex> group_serving(const CallType& need, const CallType& carrier,
                                            const System& system, const formats::SiteCodes& codes,
                                            const ResponseSurvey& survey, const CallLog& log) {
  if (need.transport_probability > 0) return kAmbulances;
  const IdTable ids("unit type", system.unit_types);
  for (const UnitGroupIndex group : survey.groups.members.indices()) {
    if (group == kAmbulances) continue;
    for (const LoggedUnitTypeIndex logged : survey.groups.members[group]) {
      std::optional<std::size_t> type = codes.unit_type.find(log.units.types[logged]);
      if (!type) type = ids.match(log.units.types[logged]);
      if (type && need.is_served_by(UnitTypeIndex(*type))) return group;
    }
  }
  for (const UnitTypeIndex type : system.unit_types.indices()) {
    if (need.is_served_by(type) && !carrier.is_served_by(type))
      return survey.groups.first_responders;
  }
  return kAmbulances;
}

NeedType fit_need(const CallType& type, UnitGroupIndex group, std::span<const CallTypeIndex> plans,
                  const System& system, const ResponseSurvey& survey) {
  SupportJobs seen;
  for (const CallTypeIndex plan : plans) seen.add(survey.turnouts[plan].groups[group].jobs);
  NeedType need{.id = type.id,
                .group = group,
                .job = estimate_support(seen, group, survey.roles),
                .jobs_seen = seen.stay.count()};
  // Whether it transports at all is part of the plan, which stays.
  if ((need.job.transport_share > 0.0) != (type.transport_probability > 0)) need.job = {};
  for (const UnitTypeIndex unit_type : system.unit_types.indices()) {
    if (type.is_served_by(unit_type)) need.unit_types.push_back(system.unit_types[unit_type]);
  }
  return need;
}

void note_other_plans(const ResponsePlans& plans, const ResponseSurvey& survey, CallLog& log) {
  std::vector<std::string> differing;
  for (const CallTypeIndex type : plans.needs.indices()) {
    const TypeTurnout& turnout = survey.turnouts[type];
    const std::size_t units =
        std::accumulate(turnout.typical.begin(), turnout.typical.end(), std::size_t{0});
    if (turnout.calls >= TypeTurnout::kFewestCalls && units != plans.needs[type].size()) {
      differing.push_back(log.types[type]);
    }
  }
  if (differing.empty()) return;
  log.account.assumptions.push_back(
      fmt::format("The system keeps its response plans, though most calls of type {} got another "
                  "number of units. Edit needs, or calibrate without --system to learn them.",
                  quoted_list(differing)));
}

}  // namespace

ResponsePlans refit_plans(const System& system, const formats::SiteCodes& codes,
                          const std::optional<ResponseSurvey>& survey, CallLog& log,
                          IndexedVector<CallTypeIndex, JobEstimate>& jobs) {
  ResponsePlans plans;
  Carriers carriers;
  for (const CallTypeIndex type : system.call_types.indices()) {
    carriers.add(carrier_of(system, type));
    std::vector<std::string>& ids = plans.needs[plans.needs.add({})];
    for (const CallTypeIndex need : system.call_types[type].needs) {
      ids.push_back(system.call_types[need].id);
    }
    if (ids.empty()) ids.push_back(system.call_types[type].id);
  }
  jobs = estimate_jobs(log.calls, jobs.size(), carriers);
  for (const CallTypeIndex index : system.call_types.indices()) {
    const CallType& type = system.call_types[index];
    const std::vector<CallTypeIndex> supported = plans_supported_by(index, system, carriers);
    const auto is_carried = [&](const ObservedCall& call) { return carriers[call.type] == index; };
    if (supported.empty() ||
        (type.transport_probability > 0 && std::ranges::any_of(log.calls, is_carried))) {
      continue;
    }
    jobs[index] = {};
    if (!survey) continue;
    const CallType& carrier = system.call_types[carriers[supported.front()]];
    if (const auto group = group_serving(type, carrier, system, codes, *survey, log)) {
      jobs[index] =
          plans.need_types.emplace_back(fit_need(type, *group, supported, system, *survey)).job;
    }
  }
  if (survey) note_other_plans(plans, *survey, log);
  return plans;
}

}  // namespace sortie::calibrate
