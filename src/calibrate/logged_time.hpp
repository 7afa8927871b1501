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
using LoggedTime = std::vector<Stretch>;

// From the first call to the last, less the silences that are too long to be chance at their time
// of day or week. The calls are in order of time, and there is at least one.
LoggedTime find_logged_time(std::span<const ObservedCall> calls);

Seconds total_length(const LoggedTime& logged_time);

}  // namespace sortie::calibrate
