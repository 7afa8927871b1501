#pragma once

#include <array>
#include <cstddef>

namespace sortie::calibrate {

inline constexpr std::size_t kDayHours = 24;
inline constexpr std::size_t kWeekHours = 7 * kDayHours;

// Units on duty in each hour of the week, from Monday 00:00.
using WeekProfile = std::array<double, kWeekHours>;

inline void add_to(WeekProfile& sum, const WeekProfile& part) {
  for (std::size_t hour = 0; hour < kWeekHours; ++hour) sum[hour] += part[hour];
}

}  // namespace sortie::calibrate
