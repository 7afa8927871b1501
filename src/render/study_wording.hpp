#pragma once

#include <string>

#include "study/comparison.hpp"

namespace sortie::render {

// "7.1", or "-" for NaN.
std::string figure_cell(double value, int decimals, std::string_view unit = "");

// "7.10 +/- 0.30". A difference has its sign.
std::string scaled_cell(const Estimate& estimate, double scale, bool is_difference);

// "Calls", or "Needs".
inline std::string count_heading(const Comparison& comparison) {
  return counts_needs(comparison.columns) ? "Needs" : "Calls";
}

// "Friday 18:00".
std::string time_of_week(Seconds time);

// "100 runs of 2 hours from Friday 18:00, seed 1".
std::string describe_runs(const Comparison& comparison);

// "Urgent calls are those of types A, B." Empty if that is not known.
std::string describe_urgency(const Comparison& comparison);

}  // namespace sortie::render
