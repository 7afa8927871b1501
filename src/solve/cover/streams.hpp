#pragma once

#include <vector>

#include "model/state.hpp"
#include "solve/cover/areas.hpp"

namespace sortie::cover {

// The calls of those types that rank any two units alike. Costs are in seconds of response, so that
// they are the same for all of those types.
struct CallStream {
  double pace = 1;  // What multiplies a free-flow time.
  // By unit type, the mismatch over the weight. Infinite where the type may not serve.
  IndexedVector<UnitTypeIndex, double> handicaps;
  IndexedVector<AreaIndex, double> calls;   // An hour.
  IndexedVector<AreaIndex, double> weight;  // Of those calls together.
};

// At the mean rates of the coming `window`. Calls that no unit may serve are left out.
std::vector<CallStream> list_streams(const System& system, const Areas& areas, const State& state,
                                     Seconds window, double demand_scale);

}  // namespace sortie::cover
