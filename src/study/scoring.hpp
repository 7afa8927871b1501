#pragma once

#include "sim/simulation.hpp"
#include "study/results.hpp"

namespace sortie {

inline bool is_scored(const Setting& setting, const Outcome& call) {
  return setting.holds(call.received);
}

inline bool is_late(const System& system, const Outcome& call) {
  return call.response() > system.call_types[call.type].target;
}

IndexedVector<ScoredType, CallTypeIndex> scored_types(const System& system);

// Fills in the figures on calls and units of a run that began from fleet_at_home().
void score_run(const System& system, const Setting& setting, const Simulation& simulation,
               RunResult& result);

}  // namespace sortie
