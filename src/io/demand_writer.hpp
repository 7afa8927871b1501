#pragma once

#include <string>

#include "calibrate/calibration.hpp"

namespace sortie::io {

// The rates as a demand table, to three digits. Periods and days that then agree share a row.
std::string demand_csv(const calibrate::Calibration& calibration,
                       const IndexedVector<CallTypeIndex, std::string>& type_ids);

}  // namespace sortie::io
