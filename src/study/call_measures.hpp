#pragma once

#include "study/topics.hpp"

// Figures on the scored calls of a run that got a unit, each counted once whatever its needs.
namespace sortie {

double count_whole_calls(const Measured& run);
double needs_per_whole_call(const Measured& run);

// Until the first and the last of a call's units reach it.
double mean_first_response(const Measured& run);
double mean_last_response(const Measured& run);

// The calls that lost a unit in that way.
double count_diversions(const Measured& run);
double count_swaps(const Measured& run);

}  // namespace sortie
