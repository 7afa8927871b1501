#pragma once

#include <span>
#include <vector>

#include "calibrate/duty/week_profile.hpp"
#include "model/system.hpp"

// From numbers on duty to shifts, and from shifts to units.
namespace sortie::calibrate {

inline constexpr std::size_t kShortestShiftHours = 6;
inline constexpr std::size_t kLongestShiftHours = 12;

// Each unit's shifts, by start. Without any, it is always on duty.
using Rota = std::vector<std::vector<Shift>>;

// As few units as it takes to follow the profile. Those that are always on duty come first.
Rota rota_for(const WeekProfile& profile);

// Follows the sum of these units' profiles with the units themselves, each as near to its own as
// may be.
Rota rota_for_units(std::span<const WeekProfile> units);

// A unit's hours, for shifts that begin and end on the hour.
WeekProfile hours_of(std::span<const Shift> shifts);

}  // namespace sortie::calibrate
