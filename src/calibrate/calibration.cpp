#include "calibrate/calibration.hpp"

#include <string>

#include "base/error.hpp"

namespace sortie::calibrate {

Calibration calibrate(std::span<const ObservedCall> calls, const CalibrationOptions& options) {
  Calibration result{.coverage = find_coverage(calls),
                     .zones = options.zones,
                     .jobs = estimate_jobs(calls, options.types)};
  if (result.zones.empty()) {
    Grid grid = lay_grid(calls, options.cell_km);
    result.zones = std::move(grid.zones);
    result.cell_km = grid.cell_km;
  }
  Shape shape = Shape::loadable(result.zones.size(), options.types);
  if (shape.zones * shape.types > CalibrationOptions::kMostZonesTimesTypes) {
    throw InputError(std::to_string(shape.zones) + " zones times " + std::to_string(shape.types) +
                     " call types is over the limit of " +
                     std::to_string(CalibrationOptions::kMostZonesTimesTypes) +
                     ". Use fewer or larger zones");
  }
  if (options.whole_days) shape.periods_per_day = 1;
  result.rates = fit_rates(calls, result.coverage, result.zones, shape);
  return result;
}

}  // namespace sortie::calibrate
