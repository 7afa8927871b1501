#pragma once

#include "calibrate/durations.hpp"
#include "calibrate/rates.hpp"

namespace sortie::calibrate {

struct CalibrationOptions {
  static constexpr std::size_t kMostZones = 20'000;
  static constexpr std::size_t kMostZonesTimesTypes = 50'000;

  std::size_t types = 1;
  Zones zones;  // If empty, a grid is laid over the calls.
  std::optional<double> cell_km;
  bool whole_days = false;  // The log gives no time of day.
};

// All that a log tells of a service.
struct Calibration {
  LoggedTime logged_time;
  Zones zones;
  std::optional<double> cell_km;  // Set if the zones are a grid's.
  Rates rates;
  IndexedVector<CallTypeIndex, JobEstimate> jobs;
};

// The calls are in order of time, and there is at least one. Throws InputError past the limit.
Calibration calibrate(std::span<const ObservedCall> calls, const CalibrationOptions& options);

}  // namespace sortie::calibrate
