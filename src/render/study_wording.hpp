#pragma once

#include <string>

#include "study/comparison.hpp"

namespace sortie::render {

// "Friday 18:00".
std::string time_of_week(Seconds time);

// "100 runs of 2 hours from Friday 18:00, seed 1".
std::string describe_runs(const Comparison& comparison);

// What a comparison shows at one fleet size, for a reader who will look no further.
struct Verdict {
  PolicyIndex challenger;  // The best policy but the reference, if there is another.
  std::string headline;
  std::string detail;
};

Verdict verdict_on(const Comparison& comparison, const FleetComparison& fleet);

}  // namespace sortie::render
