#pragma once

#include "calibrate/response/runs.hpp"

namespace sortie::calibrate {

// For want of a list: the places that the log gives, or else those that its trips point to. There
// may be no station, but there is always a hospital.
IndexedVector<StationIndex, Station> guess_stations(const CallLog& log, const Runs& runs);
IndexedVector<HospitalIndex, Hospital> guess_hospitals(const CallLog& log, const Runs& runs);

}  // namespace sortie::calibrate
