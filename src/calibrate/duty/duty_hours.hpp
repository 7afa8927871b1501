#pragma once

#include "calibrate/duty/week_profile.hpp"
#include "calibrate/log/unit_activity.hpp"
#include "calibrate/logged_time.hpp"

namespace sortie::calibrate {

// Rosters change, so older weeks would only blur the present one.
inline constexpr int kMostDutyWeeks = 26;

// The share of the log's latest weeks in which each unit was on duty, at each hour of the week.
IndexedVector<LoggedUnitIndex, WeekProfile> infer_duty_hours(const UnitActivity& activity,
                                                             const LoggedTime& logged_time);

}  // namespace sortie::calibrate
