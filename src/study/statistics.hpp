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

// One figure of a policy against a reference, on the replications that both have run.
struct Contrast {
  Estimate difference;  // The policy's less the reference's.
  Estimate ratio;
  double own = kNoFigure;
  double reference = kNoFigure;

  // The paper's SDIFF: by how many standard errors the reference is worse.
  [[nodiscard]] double sdiff() const {
    return difference.standard_error > 0 ? -difference.value / difference.standard_error
                                         : kNoFigure;
  }
};

// The 97.5th percentile of Student's t, to three decimals.
double student_t_975(std::size_t degrees_of_freedom);

Estimate with_interval(double value, double standard_error, std::size_t observations);

Estimate estimate_mean(std::span<const double> values);

// Of the means of paired observations: mean(values) - mean(references).
Estimate estimate_difference(std::span<const double> values, std::span<const double> references);

// The same for mean(values) / mean(references), with the error by the delta method.
Estimate estimate_ratio(std::span<const double> values, std::span<const double> references);

Contrast contrast_means(std::span<const double> values, std::span<const double> references);

}  // namespace sortie
