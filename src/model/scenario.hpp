#pragma once

#include <vector>

#include "model/job.hpp"

namespace sortie {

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
  IndexedVector<UnitIndex, Draws> units;
};

// The calls that arrive during [from, to), at the demand's rates multiplied by `demand_scale`.
std::vector<FutureCall> draw_arrivals(const System& system, Seconds from, Seconds to,
                                      const RandomStream& stream, double demand_scale = 1);

Scenario draw_scenario(const System& system, const State& state, Seconds horizon,
                       const RandomStream& stream, double demand_scale = 1);

}  // namespace sortie
