#pragma once

#include "sim/simulation.hpp"

namespace sortie {

// Runs a policy from a state, whose event it answers first, to the end of the scenario's calls.
inline IndexedVector<CallNumber, Outcome> play_out(const System& system, const State& state,
                                                   const Scenario& scenario, Policy& policy) {
  Simulation simulation(system);
  simulation.start(state, scenario);
  simulation.apply(policy.decide(simulation.state(), {}));
  while (simulation.advance()) simulation.apply(policy.decide(simulation.state(), {}));
  return simulation.outcomes();
}

}  // namespace sortie
