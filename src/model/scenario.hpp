#pragma once

#include <vector>

#include "model/job.hpp"

namespace sortie {

// A call, or one need of a call with a response plan. The needs of a call are consecutive.
struct FutureCall {
  Seconds received;
  CallTypeIndex type;
  Location location;
  Draws draws;
  std::optional<CallTypeIndex> plan{};  // The type of the whole call, if this is a need.
  bool is_further_need = false;         // Of the same call as the one before.
  Seconds time_to_dispatch{};           // Already spent by `received`. A look-ahead draws none.
};

// One possible future of a state.
struct Scenario {
  Seconds end;                       // No call arrives from this moment on.
  std::vector<FutureCall> arrivals;  // In order of time.
  IndexedVector<CallIndex, Draws> calls;
  IndexedVector<UnitIndex, Draws> units;
};

// Appends a call, as its needs if its type has a plan. `first` gives the draws of the first.
void raise_call(const System& system, Seconds received, CallTypeIndex type,
                const Location& location, const RandomStream& first,
                std::vector<FutureCall>& calls);

// The calls that arrive during [from, to), at the demand's rates multiplied by `demand_scale`.
std::vector<FutureCall> draw_arrivals(const System& system, Seconds from, Seconds to,
                                      const RandomStream& stream, double demand_scale = 1);

Scenario draw_scenario(const System& system, const State& state, Seconds horizon,
                       const RandomStream& stream, double demand_scale = 1);

}  // namespace sortie
