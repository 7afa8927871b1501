#pragma once

#include "study/topics.hpp"

// Figures on crews. A shift counts if it was to end within the scored hours, and a break if its
// window closes within them.
namespace sortie {

// The mean over the scored hours. Breaks and overtime are time on duty.
double mean_units_on_duty(const Measured& run);

double count_shifts(const Measured& run);
double mean_overtime(const Measured& run);
double share_of_shifts_with_overtime(const Measured& run);

double count_breaks(const Measured& run);
double share_of_breaks_in_time(const Measured& run);
double share_of_breaks_interrupted(const Measured& run);

// The standard deviation, between rostered crews, of the share of their scored time that they spent
// on jobs.
double workload_spread(const Measured& run);

}  // namespace sortie
