#pragma once

#include <cstddef>
#include <span>

#include "study/results.hpp"

namespace sortie {

// An estimate with its standard error and its 95% interval. One observation gives only the value.
struct Estimate {
  double value = kNoFigure;
  double standard_error = kNoFigure;
  double low = kNoFigure;
  double high = kNoFigure;
};

// The 97.5th percentile of Student's t, to three decimals.
double student_t_975(std::size_t degrees_of_freedom);

Estimate estimate_mean(std::span<const double> values);

// Of the means of paired observations: mean(values) - mean(references).
Estimate estimate_difference(std::span<const double> values, std::span<const double> references);

// The same for mean(values) / mean(references), with the error by the delta method.
Estimate estimate_ratio(std::span<const double> values, std::span<const double> references);

}  // namespace sortie
