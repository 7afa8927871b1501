#pragma once

#include <cmath>
#include <numbers>
#include <string>
#include <vector>

#include "calibrate/calibration.hpp"
#include "model/random.hpp"

namespace sortie::test {

inline const FlatMap kTownMap(Location::from_degrees(35, -45));

// A Poisson process at one place, drawn half hour by half hour.
template <typename Rate>
void add_calls(std::vector<calibrate::ObservedCall>& calls, const calibrate::ObservedCall& model,
               Seconds span, RandomStream& stream, const Rate& calls_per_hour) {
  for (Seconds start; start < span; start += calibrate::kHalfHour) {
    const double expected = calls_per_hour(start) / 2.0;
    for (double sum = stream.exponential(); sum < expected; sum += stream.exponential()) {
      calls.push_back(model);
      calls.back().received = start + calibrate::kHalfHour * (sum / expected);
    }
  }
}

// 1 on average, and highest at the given hour.
inline double daily_wave(Seconds time, double peak_hour, double depth) {
  return 1 + depth * std::cos(2 * std::numbers::pi * (time / kHour - peak_hour) / 24);
}

}  // namespace sortie::test
