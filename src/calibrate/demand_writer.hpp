#pragma once

#include <string>

#include "calibrate/calibration.hpp"

namespace sortie::calibrate {

// The rates as a demand table, to three digits. Periods and days that then agree share a row.
std::string demand_csv(const Calibration& calibration,
                       const IndexedVector<CallTypeIndex, std::string>& type_ids);

}  // namespace sortie::calibrate
