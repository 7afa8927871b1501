#pragma once

#include <vector>

#include "model/random.hpp"
#include "model/state.hpp"

namespace sortie {

// The random times of one call. They belong to the call and not to the unit that serves it, so no
// choice of unit can pick a lucky draw. A pace multiplies a trip's free-flow time.
struct Draws {
  double response_pace = 1;
  double transport_pace = 1;
  double return_pace = 1;  // Of the trip to a station afterwards.
  Seconds scene;
  Seconds handover;
  bool transported = true;
};

struct FutureCall {
  Seconds received;
  CallTypeIndex type;
  Location location;
  Draws draws;
};

// One possible future of a state.
struct Scenario {
  Seconds end;                       // No call arrives from this moment on.
  std::vector<FutureCall> arrivals;  // In order of time.
  IndexedVector<CallIndex, Draws> calls;
  // For a busy unit, the draws of its job, where `scene` or `handover` is the time still to go if
  // it has begun. For an available unit only `return_pace` counts: that of its trip to a station.
  IndexedVector<UnitIndex, Draws> units;
};

// When and where a unit next has no job.
struct Release {
  Seconds time;
  Location place;
  std::optional<HospitalIndex> hospital;  // Set if the place is a hospital.
};

Draws draw_job(const System& system, CallTypeIndex type, RandomStream stream);

// The calls that arrive during [from, to), at the demand's rates multiplied by `demand_scale`.
std::vector<FutureCall> draw_arrivals(const System& system, Seconds from, Seconds to,
                                      const RandomStream& stream, double demand_scale = 1);

Scenario draw_scenario(const System& system, const State& state, Seconds horizon,
                       const RandomStream& stream, double demand_scale = 1);

// The release of a unit whose job goes as `draws` says. An available unit is released here and now.
Release release_of(const System& system, const Unit& unit, const Draws& draws, Seconds now);

// The mean release time, given the time already spent, and the likelier place.
Release expected_release(const System& system, const Unit& unit, Seconds now);

}  // namespace sortie
