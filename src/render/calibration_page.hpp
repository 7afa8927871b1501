#pragma once

#include "render/calibration_report.hpp"

namespace sortie::render {

// One page that needs no network: the verdict, responses, speeds, durations and demand.
std::string calibration_page(const Calibrated& calibrated);

}  // namespace sortie::render
