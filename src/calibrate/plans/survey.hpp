#pragma once

#include <array>

#include "calibrate/duration_sample.hpp"
#include "calibrate/plans/unit_groups.hpp"

namespace sortie::calibrate {

inline constexpr std::size_t kMostPlannedUnits = 16;

// The jobs of units other than a call's own ambulance.
struct SupportJobs {
  DurationSample stay;  // From reaching the scene to coming free.
  DurationSample scene;
  DurationSample handover;
  Moments transported;

  void add(const ObservedVisit& visit);
  void add(const SupportJobs& other);
};

// What one group did for the calls of one type.
struct GroupTurnout {
  // Item n is the number of calls that got more than n of its units.
  std::array<std::size_t, kMostPlannedUnits> calls_over{};
  SupportJobs jobs;
};

// How many units of each group a call gets.
using UnitCounts = IndexedVector<UnitGroupIndex, std::size_t>;

struct TypeTurnout {
  static constexpr std::size_t kFewestCalls = 5;  // With fewer, the plan is one ambulance.

  std::size_t calls = 0;
  std::size_t calls_with_several = 0;
  std::size_t units_sent = 0;
  IndexedVector<UnitGroupIndex, GroupTurnout> groups;
  // What over half of the calls got or, if that is nothing, one of the commonest group.
  UnitCounts typical;
};

// Who was sent to which calls.
struct ResponseSurvey {
  UnitRoles roles;
  UnitGroups groups;
  IndexedVector<CallTypeIndex, TypeTurnout> turnouts;

  // "ambulance", or the likes of "ENGINE or TRUCK".
  IndexedVector<UnitGroupIndex, std::string> group_names;
};

// Surveys a log whose call types are settled, and leaves each call with the job of its ambulance.
// If the log cannot show plans there is no survey, and its account says why. Throws an InputError
// for a pattern that fits no type of the log, nor any of `fleet_types`.
std::optional<ResponseSurvey> survey_responses(
    CallLog& log, const RoleOptions& options,
    const IndexedVector<UnitTypeIndex, std::string>& fleet_types);

}  // namespace sortie::calibrate
