#pragma once

#include <optional>
#include <vector>

#include "calibrate/plans/response_plans.hpp"

namespace sortie::calibrate {

// Whose work each of a log's trips is. The log must outlive it.
class TripRoles {
 public:
  TripRoles(const CallLog& log, const std::optional<ResponseSurvey>& survey,
            const RoleOptions& options);

  // None for a unit that has no part in the model.
  [[nodiscard]] std::optional<UnitGroupIndex> group_of(const Trip& trip) const;
  // Whether one of LoggedTrips::units is seen to be no ambulance, though the log has no types.
  [[nodiscard]] bool never_carries(std::size_t unit) const {
    return unit < never_carries_.size() && never_carries_[unit];
  }

 private:
  std::vector<std::optional<UnitGroupIndex>> by_type_;
  std::vector<bool> never_carries_;  // By unit, in a log without unit types.
};

// The group whose units meet a need of a system that was made with these plans.
UnitGroupIndex group_of_need(const CallType& need, const ResponsePlans& plans);

// The need of a call of this type that a unit of the group meets, if it has one.
std::optional<CallTypeIndex> need_met(const System& system, const ResponsePlans& plans,
                                      CallTypeIndex type, UnitGroupIndex group);

// A trip, with what its unit did before.
struct Run {
  const Trip* trip = nullptr;
  const ObservedCall* call = nullptr;
  UnitGroupIndex group;
  const Trip* previous = nullptr;  // Set only if the log says when that job ended.
  // From the end of the unit's previous job until it was sent. None if that is not known.
  std::optional<Seconds> idle;
  bool may_have_queued = false;  // The call may have had to wait for a unit to come free.

  // In seconds after the call came, and negative if unknown.
  [[nodiscard]] double at(Milestone milestone) const { return trip->after_call_s(milestone); }
  // None unless both are known, and in that order.
  [[nodiscard]] std::optional<double> between(Milestone first, Milestone last) const;
};

struct Runs {
  static constexpr std::size_t kMost = 20'000;

  std::vector<Run> all;  // In order of call.
  // The last moment before a drive that most runs have. None stands for the call's receipt.
  std::optional<Milestone> set_out;
  bool has_dispatches = false;  // Whether most have that moment.

  // From `set_out` until the unit was on scene. From receipt, a wait for the unit would be in it.
  [[nodiscard]] std::optional<double> way_s(const Run& run) const;
};

// The runs of all calls or, past kMost, of calls from all through the log, which must outlive them.
Runs sample_runs(const CallLog& log, const TripRoles& roles);

}  // namespace sortie::calibrate
