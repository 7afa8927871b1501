#include "rules/forecast.hpp"

#include <cmath>

namespace sortie {

const ZoneValues& Forecast::at(Seconds now) {
  constexpr Seconds kQuarter{900};
  const auto quarter = static_cast<std::int64_t>(std::floor(now / kQuarter));
  Window& window = recent_[static_cast<std::size_t>(quarter) % recent_.size()];
  if (window.quarter != quarter) {
    const Seconds start = kQuarter * static_cast<double>(quarter);
    window = {quarter, demand_->expected_calls_by_zone(start, start + 2 * kHour)};
  }
  return window.calls;
}

}  // namespace sortie
