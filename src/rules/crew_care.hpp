#pragma once

#include <vector>

#include "rules/round.hpp"

// What control rooms do for their crews. Every rule does the same.
namespace sortie {

// Sends a crew that is on its break to a call that may interrupt it, if it is clearly the best
// unit. Comes before the rule's own dispatches.
void interrupt_breaks(Round& round);

// Sends the crews home that have a station but whose shift is about to end.
void bring_crews_home(Round& round);

// The crews that should begin their break: each at its first chance, if under a fifth of those on
// duty are resting or its window closes within the hour.
std::vector<UnitIndex> usual_breaks(const Plan& plan);

}  // namespace sortie
