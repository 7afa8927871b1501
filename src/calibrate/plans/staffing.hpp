#pragma once

#include "calibrate/plans/survey.hpp"
#include "model/system.hpp"

namespace sortie::calibrate {

// The group whose work each of a fleet's unit types does, if any.
using FleetGroups = IndexedVector<UnitTypeIndex, std::optional<UnitGroupIndex>>;

// Matches the fleet of `lists` to the survey's groups, and adds units for each group that a typical
// plan calls for and the fleet lacks. The log's account says what was assumed. Throws an InputError
// if no listed unit transports.
FleetGroups staff_plans(System& lists, CallLog& log, const ResponseSurvey& survey,
                        const RoleOptions& options, Seconds logged_time);

// The number of units of each of `groups` groups.
UnitCounts count_fleet(const System& lists, const FleetGroups& fleet_groups, std::size_t groups);

}  // namespace sortie::calibrate
