#include "calibrate/response/line_fit.hpp"

#include <algorithm>
#include <cmath>

#include "base/elementary.hpp"

namespace sortie::calibrate {
namespace {

// Weighted means and central moments.
struct Scatter {
  double weight = 0;
  double length = 0;
  double seconds = 0;
  double length_squares = 0;
  double second_squares = 0;
  double products = 0;

  void add(const Timing& trip, double own_weight) {
    weight += own_weight;
    const double dx = trip.length - length;
    const double dy = trip.seconds - seconds;
    length += dx * own_weight / weight;
    seconds += dy * own_weight / weight;
    length_squares += own_weight * dx * (trip.length - length);
    second_squares += own_weight * dy * (trip.seconds - seconds);
    products += own_weight * dx * (trip.seconds - seconds);
  }
};

}  // namespace

bool is_plausible(double seconds, double expected) {
  constexpr double kFold = 4;
  return seconds < kFold * (expected + kSlackS) && kFold * (seconds + kSlackS / 2) > expected;
}

Line fit_line(std::span<const Timing> trips, bool has_intercept) {
  constexpr int kRounds = 3;
  std::vector<double> slopes;
  for (const Timing& trip : trips) {
    if (trip.length > 0) slopes.push_back(trip.seconds / trip.length);
  }
  if (slopes.empty()) return {};
  Line line{0, median_of(std::move(slopes))};
  for (int round = 0; round < kRounds; ++round) {
    Scatter scatter;
    for (const Timing& trip : trips) {
      const double expected = line.at(trip.length);
      const double error = has_intercept ? expected + kSlackS : 1;
      if (is_plausible(trip.seconds, expected)) scatter.add(trip, 1 / (error * error));
    }
    if (scatter.length <= 0) break;
    line = {0, scatter.seconds / scatter.length};
    if (!has_intercept || scatter.length_squares <= 0) continue;
    line.slope = std::clamp(scatter.products / scatter.length_squares, 0.0, line.slope);
    line.intercept = std::max(0.0, scatter.seconds - line.slope * scatter.length);
  }
  return line;
}

double misfit(double seconds, double expected) {
  constexpr double kUsualError = 0.25;
  const double error = elementary::log((seconds + kSlackS) / (expected + kSlackS)) / kUsualError;
  return elementary::log(1 + error * error);
}

double correlation(std::span<const Timing> trips) {
  Scatter scatter;
  for (const Timing& trip : trips) scatter.add(trip, 1);
  const double scale = std::sqrt(scatter.length_squares * scatter.second_squares);
  return scale > 0 ? scatter.products / scale : 0;
}

bool follow_lengths(std::vector<Timing> trips) {
  const Line line = fit_line(trips, true);
  std::erase_if(
      trips, [&](const Timing& trip) { return !is_plausible(trip.seconds, line.at(trip.length)); });
  return correlation(trips) >= kLeastDriveCorrelation;
}

double median_of(std::vector<double> values) {
  const auto middle = values.begin() + static_cast<std::ptrdiff_t>(values.size() / 2);
  std::nth_element(values.begin(), middle, values.end());
  return *middle;
}

}  // namespace sortie::calibrate
