#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <tuple>
#include <variant>
#include <vector>

#include "model/system.hpp"

namespace sortie {

// Units that are out of service are left out of the state.
enum class UnitStatus : std::uint8_t {
  kAtStation,
  kToStation,
  kFree,  // Just cleared, with no order yet.
  kToScene,
  kOnScene,
  kToHospital,
  kAtHospital,
  kOnBreak,  // At its station.
  kOffDuty,  // At its home.
};

inline constexpr Seconds kLongAgo = Seconds{} - Seconds::infinite();

// What one unit is wanted for. A call with a response plan is several of these, its needs, which
// share its id, place and time of receipt.
struct Call {
  std::string id;
  CallTypeIndex type;
  Location location;
  Seconds received;
  std::optional<CallTypeIndex> plan{};     // The type of the whole call, if this is a need.
  bool keeps_unit = false;                 // The call has lost a unit once, so it loses no other.
  std::vector<std::string> attended_by{};  // The units that have filled its other needs.
};

// The call that a busy unit is serving.
struct Job {
  CallTypeIndex type;
  Location scene;
  // Until the unit leaves the scene this is a plan: the patient may need no transport.
  std::optional<HospitalIndex> hospital;
  std::optional<Call> call{};  // Known only where diversion or a response plan has a use for it.
};

// A crew's hours. A default one works for ever.
struct Duty {
  Seconds shift_start = Seconds::infinite();  // Meaningful only for a crew that is off duty.
  Seconds shift_end = Seconds::infinite();
  // Whether another crew takes the unit over at its home, when the shift ends.
  bool is_relieved = false;
  std::optional<Break> meal{};  // One that is owed, or under way.

  [[nodiscard]] bool ends() const { return shift_end < Seconds::infinite(); }
};

struct Unit {
  std::string id;
  UnitTypeIndex type;
  UnitStatus status = UnitStatus::kFree;
  bool turns_out = false;  // It was sent to a scene from a station, so it moves off late.
  Location position;
  StationIndex station;              // Meaningful only if holds_place().
  std::optional<StationIndex> home;  // From the state, or else the system's fleet.
  // When the status began. For an available unit that need not be known, and is then long ago.
  Seconds since = kLongAgo;
  Job job;  // Meaningful only if has_job().
  Duty duty{};

  // Not available, whether for a job, a break or being off duty.
  [[nodiscard]] bool is_busy() const { return status > UnitStatus::kFree; }
  [[nodiscard]] bool is_available() const { return !is_busy(); }
  [[nodiscard]] bool has_job() const { return is_busy() && !is_resting(); }
  [[nodiscard]] bool is_resting() const { return status >= UnitStatus::kOnBreak; }
  [[nodiscard]] bool is_parked() const { return status == UnitStatus::kAtStation || is_resting(); }
  [[nodiscard]] bool is_driving() const {
    return status == UnitStatus::kToStation || status == UnitStatus::kToScene ||
           status == UnitStatus::kToHospital;
  }
  // Whether it is available, and at a station or bound for one.
  [[nodiscard]] bool has_station() const { return status < UnitStatus::kFree; }
  [[nodiscard]] bool holds_place() const { return has_station() || status == UnitStatus::kOnBreak; }
  [[nodiscard]] bool has_hours() const { return duty.ends() || duty.meal || is_resting(); }
};

enum class HospitalStatus : std::uint8_t { kOpen, kDiverting, kClosed };

// How a hospital is doing now.
struct HospitalReport {
  HospitalStatus status = HospitalStatus::kOpen;
  std::optional<Seconds> handover;  // The mean, for every type of call. It is not zero.
};

struct CallEvent {
  CallIndex call;
  std::size_t needs = 1;  // They are consecutive.

  [[nodiscard]] bool includes(CallIndex need) const {
    return need >= call && need.value() < call.value() + needs;
  }
};
struct UnitFreeEvent {
  UnitIndex unit;  // Its status is kFree.
};
struct ReviewEvent {};
using Event = std::variant<ReviewEvent, CallEvent, UnitFreeEvent>;

// All that a policy may know. Only crews' hours lie later than `now`. Ties between
// units, or between calls, go to the one listed first, so whoever makes a state lists them by id.
struct State {
  Seconds now;
  Event event;
  IndexedVector<UnitIndex, Unit> units;
  IndexedVector<CallIndex, Call> calls;  // Those that have no unit.
  // One entry for each unit that was left out for a bad record, but takes a place at a station.
  std::vector<StationIndex> held_places;
  IndexedVector<HospitalIndex, HospitalReport> hospitals;  // Empty if none has a report.

  [[nodiscard]] HospitalReport report(HospitalIndex hospital) const {
    return hospitals.empty() ? HospitalReport{} : hospitals[hospital];
  }
};

inline bool has_attended(const Unit& unit, const Call& call) {
  return !call.attended_by.empty() && std::ranges::count(call.attended_by, unit.id) > 0;
}

// Whether the unit's type may serve the call, and it has filled no other need of it.
inline bool may_serve(const System& system, const Unit& unit, const Call& call) {
  return system.call_types[call.type].is_served_by(unit.type) && !has_attended(unit, call);
}

// Whether the unit has no job and is on duty, and any break may be interrupted for the type.
inline bool is_on_call(const Unit& unit, const CallType& type, Seconds now) {
  return (unit.is_available() || (unit.status == UnitStatus::kOnBreak && type.interrupts_break)) &&
         now < unit.duty.shift_end;
}

inline bool can_dispatch(const System& system, const Unit& unit, const Call& call, Seconds now) {
  return is_on_call(unit, system.call_types[call.type], now) && may_serve(system, unit, call);
}

// When a unit on its way to a scene moves off, or `now` if it has.
inline Seconds moves_off(const System& system, const Unit& unit, Seconds now) {
  return unit.turns_out ? std::max(now, unit.since + system.travel.turnout) : now;
}

// How long an available unit takes to move off.
inline Seconds usual_turnout(const System& system, const Unit& unit) {
  return unit.is_parked() ? system.travel.turnout : Seconds{};
}

// The same for one that may be turning out already, for another call.
inline Seconds turnout_of(const System& system, const Unit& unit, Seconds now) {
  const bool is_on_way = unit.turns_out && !unit.holds_place();
  return is_on_way ? moves_off(system, unit, now) - now : usual_turnout(system, unit);
}

// The expected time until a unit that is dispatched now, from where it is, reaches the call.
inline Seconds expected_arrival(const System& system, const Unit& unit, const Call& call,
                                Seconds now) {
  const Seconds turnout = turnout_of(system, unit, now);
  return turnout + system.expected_drive(call.type, unit.position, call.location, now + turnout);
}

// Whether the call has reached its type's max_hold, and so must get a unit if one can be sent.
inline bool is_overdue(const System& system, const Call& call, Seconds now) {
  const std::optional<Seconds>& max_hold = system.call_types[call.type].max_hold;
  return max_hold && now >= call.received + *max_hold;
}

// Calls are served in rising order of this, other things being equal.
inline auto priority_of(const System& system, const State& state, CallIndex index) {
  const Call& call = state.calls[index];
  return std::tuple(!is_overdue(system, call, state.now), -system.call_types[call.type].weight(),
                    call.received, index);
}

}  // namespace sortie
