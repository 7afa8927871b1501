#pragma once

#include <span>

#include "solve/itinerary/network.hpp"

namespace sortie::itinerary {

// What an itinerary pays for its crew's overtime and late break, beyond what its start owes
// already. It is never negative, so bounds that leave it out still hold.
//
// The crew drives home from the last job that it begins within its shift. It takes its break in the
// first gap between jobs that is long enough, once it has reached the nearest station.
double crew_cost(const Network& network, const Start& start, std::span<const Leg> legs);

}  // namespace sortie::itinerary
