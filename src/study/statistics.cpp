#include "study/statistics.hpp"

#include <array>
#include <cmath>
#include <numeric>
#include <vector>

namespace sortie {
namespace {

double mean_of(std::span<const double> values) {
  return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

// The mean of values[i] - factor × references[i].
Estimate mean_excess(std::span<const double> values, std::span<const double> references,
                     double factor) {
  std::vector<double> excess(values.size());
  for (std::size_t i = 0; i < excess.size(); ++i) excess[i] = values[i] - factor * references[i];
  return estimate_mean(excess);
}

}  // namespace

double student_t_975(std::size_t degrees_of_freedom) {
  constexpr std::array kFewest{12.706, 4.303, 3.182, 2.776, 2.571};
  if (degrees_of_freedom <= kFewest.size()) return kFewest.at(degrees_of_freedom - 1);
  // The Cornish-Fisher expansion about the normal percentile.
  const double v = 1 / static_cast<double>(degrees_of_freedom);
  return 1.959964 + v * (2.372272 + v * (2.822499 + v * (2.555850 + v * 1.589534)));
}

Estimate with_interval(double value, double standard_error, std::size_t observations) {
  if (observations < 2) return {.value = value};
  const double margin = student_t_975(observations - 1) * standard_error;
  return {value, standard_error, value - margin, value + margin};
}

Estimate estimate_mean(std::span<const double> values) {
  if (values.empty()) return {};
  const double mean = mean_of(values);
  if (values.size() == 1) return {.value = mean};
  double squares = 0;
  for (const double value : values) squares += (value - mean) * (value - mean);
  const auto count = static_cast<double>(values.size());
  return with_interval(mean, std::sqrt(squares / (count - 1) / count), values.size());
}

Estimate estimate_difference(std::span<const double> values, std::span<const double> references) {
  return mean_excess(values, references, 1);
}

Estimate estimate_ratio(std::span<const double> values, std::span<const double> references) {
  if (values.empty() || mean_of(references) <= 0) return {};
  const double base = mean_of(references);
  const double ratio = mean_of(values) / base;
  return with_interval(ratio, mean_excess(values, references, ratio).standard_error / base,
                       values.size());
}

Contrast contrast_means(std::span<const double> values, std::span<const double> references) {
  return {estimate_difference(values, references), estimate_ratio(values, references),
          estimate_mean(values).value, estimate_mean(references).value};
}

}  // namespace sortie
