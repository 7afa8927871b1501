#pragma once

#include "calibrate/response/response_fit.hpp"

namespace sortie::calibrate {

// A drive whose ends are known.
struct Drive {
  CallTypeIndex need;
  Seconds start;
  double km = 0;
  Timing timing;  // Its length is its free-flow time.
};

// Fits the paces of the types, the slowness of the hours and the spread to drives to scenes. With
// too few, or speeds that no vehicle has, it leaves the fit without speeds.
void fit_speeds(std::vector<Drive> drives, ResponseFit& fit);

// Fits the paces of rides to hospital, given the hours.
void fit_rides(std::vector<Drive> rides, ResponseFit& fit);

}  // namespace sortie::calibrate
