#pragma once

#include <span>

#include "study/statistics.hpp"

// The 90th percentile of the responses of several runs together, and how far to trust it. Calls of
// one run share its queues, so the error comes from how the runs differ, by Woodruff's method: the
// error of the share of calls below the percentile, times the slope of the quantiles there. It
// includes the rounding to a histogram's bins. Too few calls give no interval.
namespace sortie {

// Each of them has calls.
using RunFigures = std::span<const CallFigures* const>;

Estimate estimate_ninetieth(RunFigures runs);

// The runs are paired.
Contrast contrast_ninetieths(RunFigures runs, RunFigures references);

}  // namespace sortie
