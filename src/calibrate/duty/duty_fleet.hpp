#pragma once

#include "calibrate/duty/week_profile.hpp"
#include "calibrate/logged_time.hpp"
#include "calibrate/plans/survey.hpp"
#include "calibrate/response/homes.hpp"
#include "model/system.hpp"

namespace sortie::calibrate {

// The units of one type that the log shows on duty, and that the fleet has.
struct TypeOnDuty {
  std::string unit_type;
  WeekProfile logged{};
  WeekProfile rostered{};
};

// Why the log cannot show who was on duty, if it cannot.
std::optional<std::string> obstacle_to_shifts(const CallLog& log, const LoggedTime& logged_time);

// Replaces the fleet and unit types of `lists`, which must have stations, with ones whose numbers
// on duty follow the log's, at the `homes` of its units. The log's account says what was assumed.
// If the log shows no ambulance, nothing changes and the result is empty.
std::vector<TypeOnDuty> infer_fleet(System& lists, CallLog& log, const LoggedTime& logged_time,
                                    const std::optional<ResponseSurvey>& survey,
                                    const RoleOptions& roles, const TripRoles& trip_roles,
                                    const Homes& homes);

// The same for a fleet that is given. Its units only gain shifts, if the log has their ids.
std::vector<TypeOnDuty> infer_shifts(System& lists, CallLog& log, const LoggedTime& logged_time);

}  // namespace sortie::calibrate
