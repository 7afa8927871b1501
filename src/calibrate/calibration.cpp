#include "calibrate/calibration.hpp"

#include <algorithm>
#include <cmath>
#include <string>

#include "sortie/error.hpp"

namespace sortie::calibrate {

Calibration calibrate(std::span<const ObservedCall> calls, const CalibrationOptions& options) {
  Calibration result{.logged_time = find_logged_time(calls),
                     .zones = options.zones,
                     .jobs = estimate_jobs(calls, options.types)};
  if (result.zones.empty()) {
    Grid grid = lay_grid(calls, options.cell_km);
    result.zones = std::move(grid.zones);
    result.cell_km = grid.cell_km;
  }
  Shape shape = Shape::loadable(result.zones.size(), options.types);
  if (shape.zones > CalibrationOptions::kMostZones ||
      shape.zones * shape.types > CalibrationOptions::kMostZonesTimesTypes) {
    throw InputError("there are " + std::to_string(shape.zones) + " zones and " +
                     std::to_string(shape.types) + " call types. The limits are " +
                     std::to_string(CalibrationOptions::kMostZones) + " zones, and " +
                     std::to_string(CalibrationOptions::kMostZonesTimesTypes) +
                     " for zones times types. Use fewer or larger zones");
  }
  // Times rounded to the hour would leave every second half hour empty.
  const auto is_on_the_hour = [](const ObservedCall& call) {
    return std::fmod(call.received / kHour, 1) == 0;
  };
  if (std::ranges::all_of(calls, is_on_the_hour)) {
    shape.periods_per_day = std::min<std::size_t>(shape.periods_per_day, 24);
  }
  if (options.whole_days) shape.periods_per_day = 1;
  result.rates = fit_rates(calls, result.logged_time, result.zones, shape);
  return result;
}

}  // namespace sortie::calibrate
