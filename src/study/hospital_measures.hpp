#pragma once

#include "study/topics.hpp"

// Figures on one hospital of a run, or on all, where hospitals fill up. Patients are those of the
// scored calls.
namespace sortie {

double count_patients(const Measured& run);

// From leaving the scene until arriving, and from then until the unit is free.
double mean_transport(const Measured& run);
double mean_time_at_hospital(const Measured& run);

// Of the scored window. For all hospitals, it is the mean over those that can go on diversion.
double share_on_diversion(const Measured& run);

}  // namespace sortie
