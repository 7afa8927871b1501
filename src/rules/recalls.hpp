#pragma once

#include <cstdint>

#include "rules/round.hpp"

// How rules divert and swap units, where the system allows.
namespace sortie {

// Whom a unit must beat, with the system's least gain as a handicap, to be diverted to a call.
enum class Recalls : std::uint8_t { kNever, kOverAvailableUnits, kOverAllUnits };

// Comes before any other order. Calls are taken by priority.
void divert_units(Round& round, Recalls recalls);

// Makes the swap that saves most, if the dispatches leave a free unit for any. A unit that has a
// station counts only if its swap is due, or the event is a review. Returns whether it made one.
bool swap_a_unit(Round& round);

}  // namespace sortie
