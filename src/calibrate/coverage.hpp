#pragma once

#include <span>
#include <vector>

#include "calibrate/observed_call.hpp"

namespace sortie::calibrate {

inline constexpr Seconds kHalfHour{1800};

struct Stretch {
  Seconds from;
  Seconds to;
};

// When the log was being kept: whole half hours, in order of time.
using Coverage = std::vector<Stretch>;

// From the first call to the last, less the silences that are too long to be chance at their time
// of day or week. The calls are in order of time, and there is at least one.
Coverage find_coverage(std::span<const ObservedCall> calls);

Seconds covered_time(const Coverage& coverage);

}  // namespace sortie::calibrate
