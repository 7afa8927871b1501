#pragma once

#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "calibrate/logged_time.hpp"
#include "calibrate/zoning.hpp"

namespace sortie::calibrate {

// The layout of a table with a cell for each zone, call type and period of the week.
struct Shape {
  std::size_t zones = 0;
  std::size_t types = 0;
  std::size_t periods_per_day = 48;

  // Half hours, unless the table would then be slow to load.
  static Shape loadable(std::size_t zones, std::size_t types);

  [[nodiscard]] std::size_t periods() const { return 7 * periods_per_day; }
  [[nodiscard]] std::size_t cells() const { return zones * types * periods(); }
  [[nodiscard]] Seconds period_length() const {
    return kDay / static_cast<double>(periods_per_day);
  }
  [[nodiscard]] std::size_t period_at(Seconds time) const {
    return static_cast<std::size_t>(time / period_length()) % periods();
  }
  [[nodiscard]] std::size_t cell(ZoneIndex zone, CallTypeIndex type, std::size_t period) const {
    return (zone.value() * types + type.value()) * periods() + period;
  }
};

// How hard one factor of the rates was smoothed.
struct Smoothing {
  std::string_view factor;
  std::optional<double> weight;  // Empty if held-out days were better predicted without it.
};

struct Rates {
  Shape shape;
  std::vector<double> calls_per_hour;  // For each cell.
  std::vector<Smoothing> smoothing;
};

// Fits Poisson rates as each type's level times a series of factors: zone, time of day, period of
// the week, and their interactions. Each factor maximises the likelihood given those before it,
// less a penalty on differences between neighbouring zones and similar periods, whose weight is
// chosen by five-fold cross-validation over days. Every call lies within the logged_time.
Rates fit_rates(std::span<const ObservedCall> calls, const LoggedTime& logged_time,
                const Zones& zones, const Shape& shape);

}  // namespace sortie::calibrate
