#pragma once

#include "calibrate/durations.hpp"
#include "calibrate/log/call_types.hpp"
#include "calibrate/plans/staffing.hpp"

namespace sortie::calibrate {

// A call type that stands for one unit's part in the plans of others, and has no calls of its own.
struct NeedType {
  std::string id;
  UnitGroupIndex group;
  bool is_urgent = false;
  bool is_first_response = false;
  JobEstimate job;  // With gaps where the log has too few jobs.
  std::size_t jobs_seen = 0;
  std::vector<std::string> unit_types;  // Those that may serve it.
};

struct ResponsePlans {
  IndexedVector<CallTypeIndex, std::vector<std::string>> needs;  // The ids of call types.
  std::vector<NeedType> need_types;
  // The unit types that may serve a call's own need. Empty if all may.
  std::vector<std::string> ambulance_types;
};

// Each type's typical plan, cut to what the fleet can send. The log's account says what was cut.
ResponsePlans make_plans(const ResponseSurvey& survey,
                         const IndexedVector<CallTypeIndex, LoggedType>& types, const System& lists,
                         const FleetGroups& fleet_groups, CallLog& log);

// The job of a need that the group serves, other than a call's own ambulance.
JobEstimate estimate_support(const SupportJobs& jobs, UnitGroupIndex group, const UnitRoles& roles);

}  // namespace sortie::calibrate
