#pragma once

#include "model/scenario.hpp"

namespace sortie {

// The mean time for which a call keeps a unit busy, if that unit comes from the nearest station.
Seconds mean_job_time(const System& system);

// What happens at the end of a scenario, which the paper leaves open.
class HorizonEnd {
 public:
  HorizonEnd(const System& system, const State& state, const Scenario& scenario);

  // Units may be dispatched up to this moment, so that the last calls can wait for one as well.
  [[nodiscard]] Seconds last_dispatch() const { return last_dispatch_; }

  // The paper's g_e: the cost of a call that gets no unit by then. It is what the call would cost
  // if a unit set out well afterwards from the far side of its station, with an even chance of
  // being the best or the worst type in service.
  [[nodiscard]] Cost unserved_cost(CallTypeIndex type, const Location& scene,
                                   Seconds received) const;

 private:
  const System& system_;
  Seconds last_dispatch_;
  IndexedVector<CallTypeIndex, Cost> likely_mismatch_;
};

}  // namespace sortie
