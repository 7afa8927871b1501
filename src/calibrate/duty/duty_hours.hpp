#pragma once

#include "calibrate/duty/week_profile.hpp"
#include "calibrate/log/unit_activity.hpp"
#include "calibrate/logged_time.hpp"

namespace sortie::calibrate {

// How many of the latest weeks are looked at. Rosters change, so older ones would only blur the
// present one. A large fleet needs fewer, since its units' errors cancel.
int duty_weeks(const UnitActivity& activity);

// The share of the log's latest weeks in which each unit was on duty, at each hour of the week.
IndexedVector<LoggedUnitIndex, WeekProfile> infer_duty_hours(const UnitActivity& activity,
                                                             const LoggedTime& logged_time);

}  // namespace sortie::calibrate
