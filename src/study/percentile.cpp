#include "study/percentile.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

namespace sortie {
namespace {

constexpr double kShareBelow = 0.9;
// With fewer, under ten calls lie beyond the percentile, and say little about the slope.
constexpr std::uint64_t kFewestCallsForInterval = 100;
// The slope is measured over at least this share of the calls on each side, to span several bins.
constexpr double kLeastReach = 0.02;

// The percentile as a mean over runs, to first order.
struct Linearised {
  std::vector<double> terms;  // One for each run.
  double rounding_error = 0;  // As a standard error.
  bool has_enough_calls = false;
};

Linearised linearise(RunFigures runs) {
  Histogram pooled;
  double longest = 0;
  for (const CallFigures* run : runs) {
    pooled += run->responses;
    longest = std::max(longest, run->longest);
  }
  const double percentile = pooled.quantile(kShareBelow);
  const auto calls = static_cast<double>(pooled.count());
  const double share = static_cast<double>(pooled.count_up_to(percentile)) / calls;
  std::vector<double> terms;
  terms.reserve(runs.size());
  for (const CallFigures* run : runs) {
    const double shortfall = share * static_cast<double>(run->calls) -
                             static_cast<double>(run->responses.count_up_to(percentile));
    terms.push_back(shortfall * static_cast<double>(runs.size()) / calls);
  }
  const double reach = std::fmax(kLeastReach, 2 * estimate_mean(terms).standard_error);
  const double low = std::max(0.0, kShareBelow - reach);
  const double high = std::min(1.0, kShareBelow + reach);
  const double slope = (pooled.quantile(high) - pooled.quantile(low)) / (high - low);
  // The middle of a bin may lie past the longest response.
  for (double& term : terms) term = std::min(percentile, longest) + slope * term;
  return {terms, (1 + percentile) / Histogram::kBinsPerLog / std::sqrt(12.0),
          pooled.count() >= kFewestCallsForInterval};
}

Estimate with_rounding(const Estimate& estimate, double error, const Linearised& sample) {
  if (!sample.has_enough_calls) return {.value = estimate.value};
  return with_interval(estimate.value, std::hypot(estimate.standard_error, error),
                       sample.terms.size());
}

}  // namespace

Estimate estimate_ninetieth(RunFigures runs) {
  if (runs.empty()) return {};
  const Linearised sample = linearise(runs);
  return with_rounding(estimate_mean(sample.terms), sample.rounding_error, sample);
}

Contrast contrast_ninetieths(RunFigures runs, RunFigures references) {
  if (runs.empty()) return {};
  const Linearised own = linearise(runs);
  const Linearised other = linearise(references);
  Contrast contrast = contrast_means(own.terms, other.terms);
  const double error = std::hypot(own.rounding_error, other.rounding_error);
  contrast.difference = with_rounding(contrast.difference, error, own);
  contrast.ratio = with_rounding(contrast.ratio, error / contrast.reference, own);
  return contrast;
}

}  // namespace sortie
