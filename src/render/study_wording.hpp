#pragma once

#include <string>

#include "study/comparison.hpp"

namespace sortie::render {

// "Friday 18:00".
std::string time_of_week(Seconds time);

// "100 runs of 2 hours from Friday 18:00, seed 1".
std::string describe_runs(const Comparison& comparison);

// "Urgent calls are those of types A, B." Empty if that is not known.
std::string describe_urgency(const Comparison& comparison);

}  // namespace sortie::render
