#pragma once

#include "calibrate/plans/unit_roles.hpp"

namespace sortie::calibrate {

// A group is the unit types that stand in for one another, as an engine and a ladder truck may.
using UnitGroupIndex = Index<struct UnitGroupTag>;

// Every type that transports.
inline constexpr UnitGroupIndex kAmbulances{0};

struct UnitGroups {
  static constexpr std::size_t kMostOtherTypes = 32;  // Rarer ones are in no group.

  IndexedVector<UnitGroupIndex, std::vector<LoggedUnitTypeIndex>> members;  // The commonest first.
  IndexedVector<LoggedUnitTypeIndex, std::optional<UnitGroupIndex>> of_type;
  // The group that the user names or else the commonest, other than of chiefs and supervisors.
  std::optional<UnitGroupIndex> first_responders;
};

// A type that does not transport joins a group if the two meet at a call under half as often as
// chance would have it. So a stand-in joins, and a supervisor who comes as well does not.
UnitGroups group_unit_types(const CallLog& log, const UnitRoles& roles, const RoleOptions& options);

}  // namespace sortie::calibrate
