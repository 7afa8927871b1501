#pragma once

#include <span>
#include <vector>

// Robust fits of the time that trips took to how far they went.
namespace sortie::calibrate {

// However short a trip, its time is this uncertain: for rounding, parking and finding the door.
inline constexpr double kSlackS = 60;

// Under this correlation of drives with their lengths, their starts cannot be the true ones.
inline constexpr double kLeastDriveCorrelation = 0.5;

struct Timing {
  double length = 0;  // In any unit.
  double seconds = 0;
};

struct Line {
  double intercept = 0;
  double slope = 0;

  [[nodiscard]] double at(double length) const { return intercept + slope * length; }
};

// Whether a trip can have taken so long, or its start or a button must be wrong.
bool is_plausible(double seconds, double expected);

// Least squares over the plausible trips, whose errors grow with their times. Neither part is
// negative.
Line fit_line(std::span<const Timing> trips, bool has_intercept);

// How badly a time is foretold. It grows ever more slowly, so that a few wild ones count little.
double misfit(double seconds, double expected);

// Of lengths with times. It is 0 if either does not vary.
double correlation(std::span<const Timing> trips);

// Whether the plausible trips have kLeastDriveCorrelation.
bool follow_lengths(std::vector<Timing> trips);

// There must be at least one value.
double median_of(std::vector<double> values);

}  // namespace sortie::calibrate
