#include "model/log_normal.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "base/elementary.hpp"

namespace sortie {
namespace {

constexpr double kRarestScore = 3.914;  // Passed with a chance of e^-10.
constexpr Seconds kJustBegun{1e-3};

// The chance that a standard normal is over z, to 1e-7 (Abramowitz and Stegun, 26.2.17).
double upper_tail(double z) {
  const double t = 1 / (1 + 0.2316419 * std::abs(z));
  const double series =
      t *
      (0.319381530 + t * (-0.356563782 + t * (1.781477937 + t * (-1.821255978 + t * 1.330274429))));
  const double density =
      elementary::exp(-z * z / 2) * (std::numbers::inv_sqrtpi / std::numbers::sqrt2);
  return z >= 0 ? density * series : 1 - density * series;
}

// The z that a standard normal is over with a chance of e^-rarity, to 5e-4 (the same, 26.2.23).
double score_of_rarity(double rarity) {
  const bool is_low = rarity < std::numbers::ln2;
  if (is_low) rarity = -elementary::log(std::max(1 - elementary::exp(-rarity), 1e-16));
  const double t = std::sqrt(2 * rarity);
  const double z = t - (2.515517 + t * (0.802853 + t * 0.010328)) /
                           (1 + t * (1.432788 + t * (0.189269 + t * 0.001308)));
  return is_low ? -z : z;
}

}  // namespace

LogNormal::LogNormal(Seconds mean, Seconds deviation) : mean_(mean) {
  const double spread = std::max(deviation / mean, 1e-3);
  shape_ = std::sqrt(elementary::log(1 + spread * spread));
  median_ = mean / std::sqrt(1 + spread * spread);
  longest_ = median_ * elementary::exp(shape_ * kRarestScore);
}

Seconds LogNormal::deviation() const {
  return mean_ * std::sqrt(elementary::exp(shape_ * shape_) - 1);
}

double LogNormal::standard_score(Seconds time) const {
  return std::max(elementary::log(time / median_) / shape_, -30.0);
}

Seconds LogNormal::remaining(double exponential, Seconds elapsed) const {
  elapsed = std::min(elapsed, longest_);
  if (elapsed > kJustBegun) exponential -= elementary::log(upper_tail(standard_score(elapsed)));
  const Seconds whole = median_ * elementary::exp(shape_ * score_of_rarity(exponential));
  return std::max(Seconds{}, whole - elapsed);
}

Seconds LogNormal::mean_remaining(Seconds elapsed) const {
  if (elapsed <= kJustBegun) return mean_;
  elapsed = std::min(elapsed, longest_);
  const double score = standard_score(elapsed);
  return std::max(Seconds{}, mean_ * (upper_tail(score - shape_) / upper_tail(score)) - elapsed);
}

}  // namespace sortie
