#pragma once

#include "solve/itinerary/master.hpp"

namespace sortie::itinerary {

// How far the optimum of the binary program lies above that of its relaxation. The master must be
// at the latter, and the enumerator at the master's prices. Only speed depends on `guess`.
double integrality_gap(const Network& network, const Master& master, Enumerator& enumerator,
                       double guess, const Deadline& deadline);

}  // namespace sortie::itinerary
