#pragma once

#include "render/calibration_report.hpp"

// The parts of a calibration's summary that tell of responses.
namespace sortie::render {

// "11.3 min", however long, since two such figures are compared.
std::string minutes_to_a_tenth(double seconds);

// Adds `verdict`, `fitted` and `responses`.
void add_responses_json(Json& report, const Calibrated& calibrated);

// A sentence for each figure that was fitted, with what it rests on.
std::vector<std::string> fitted_sentences(const Calibrated& calibrated);

// The table of logged and simulated responses, and the verdict.
std::string responses_text(const Calibrated& calibrated);

}  // namespace sortie::render
