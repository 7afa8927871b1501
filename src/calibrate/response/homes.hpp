#pragma once

#include "calibrate/response/runs.hpp"

// Where units wait, going by how long their trips take.
namespace sortie::calibrate {

// For each of LoggedTrips::units, its station if the log shows one.
using Homes = std::vector<std::optional<StationIndex>>;

// The homes that the system's fleet gives the log's units, by their ids.
Homes listed_homes(const CallLog& log, const System& system);

// A unit's station is the one that the log names most often for it, or else the one from which its
// trips after a long rest are best foretold. A `listed` one stands unless another is clearly
// better.
Homes infer_homes(const CallLog& log, const Runs& runs, const System& system, const Homes& listed);

// The same for making up a fleet. Ambulances whose drives do not follow the distance from those
// stations wait at posts all over the region, and get none.
Homes settled_homes(const CallLog& log, const Runs& runs, const System& system);

// The station that the log means by a base, if the system has it.
std::optional<StationIndex> station_named(const LoggedPlace& base, const System& system);

// Gives the units of the fleet the homes that the log shows for them, and raises capacities to hold
// them. Returns their number.
std::size_t rehome_fleet(System& lists, const CallLog& log, const Homes& homes);

}  // namespace sortie::calibrate
