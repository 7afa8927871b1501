#pragma once

#include <vector>

#include "solve/itinerary/master.hpp"

namespace sortie::itinerary {

// Where units have many requests each, a master's first prices are far out and slow to settle. This
// homes in on them without one, from a rough first guess, and gives the master the itineraries that
// units choose at the last few guesses. It affects only the speed.
void guess_columns(const Network& network, Master& master, Enumerator& enumerator,
                   std::vector<double> prices, const Deadline& deadline);

}  // namespace sortie::itinerary
