#pragma once

#include <optional>
#include <vector>

#include "model/random.hpp"
#include "model/state.hpp"

// How a job goes. The simulator walks these phases, and the models and rules measure them.
namespace sortie {

// The random times of one call. They belong to the call and not to the unit that serves it, so no
// choice of unit can pick a lucky draw. A pace multiplies a trip's free-flow time.
struct Draws {
  double response_pace = 1;
  double transport_pace = 1;
  double return_pace = 1;  // Of the trip to a station afterwards.
  Seconds scene;
  Seconds handover;  // At its type's usual length, which a hospital's report may stretch.
  bool transported = true;
  Seconds delay;  // Before a unit that has overstayed goes on with its present phase.
};

// A stretch of time that a unit spends in one status, moving steadily or standing.
struct Phase {
  UnitStatus status = UnitStatus::kFree;
  Seconds start;
  Seconds end;
  Location from;
  Location to;
};

// The longest that a first responder waits on scene for a transporting unit. Without a limit, a
// fleet whose units can all do both could end up with each waiting for another.
inline constexpr Seconds kLongestStay{2 * 3600};

// When and where a unit next has no job.
struct Release {
  Seconds time;
  Location place;
  std::optional<HospitalIndex> hospital;  // Set if the place is a hospital.
};

// For a first-response need, when the first transporting unit is expected at its call: infinite
// while none has been sent. None for any other need, or if the call wants no such unit.
std::optional<Seconds> transporter_arrival(const System& system, const State& state,
                                           const Call& need);

Draws draw_job(const System& system, CallTypeIndex type, RandomStream stream);

// For a busy unit, what is left of its job: `scene` or `handover` is the time still to go if it has
// begun. For an available unit only `return_pace` counts: that of its trip to a station.
Draws draw_for_unit(const System& system, const State& state, const Unit& unit,
                    RandomStream stream);

// Follows a unit's job from the state's time as the draws say, and appends its phases to `phases`
// if that is given. An available unit is released here and now, and a resting one when its rest
// ends.
Release release_of(const System& system, const State& state, const Unit& unit, const Draws& draws,
                   std::vector<Phase>* phases = nullptr);

// The mean release time, given the time already spent, and the likelier place.
Release expected_release(const System& system, const State& state, const Unit& unit);

// The time from reaching a scene at `reached` until coming free, for a model that has its own
// measure of the `ride`: the free-flow time to hospital.
Seconds time_from_scene(const System& system, const State& state, CallTypeIndex type,
                        const Draws& draws, Seconds reached, HospitalIndex hospital, Seconds ride);

// The mean time for which a type of call keeps a unit, at no particular hour.
class MeanJob {
 public:
  explicit MeanJob(const CallType& type)
      : type_(type),
        scene_(type.scene.mean_remaining()),
        handover_(type.handover.mean_remaining()) {}

  // `ride` is the expected drive to hospital without lights and sirens.
  [[nodiscard]] Seconds duration(Seconds response, Seconds ride) const {
    return response + scene_ +
           (ride / type_.transport_speed_factor + handover_) * type_.transport_probability;
  }

 private:
  const CallType& type_;
  Seconds scene_;
  Seconds handover_;
};

}  // namespace sortie
