#pragma once

#include "itinerary/master.hpp"

namespace sortie::itinerary {

// The optimum of the binary program, given the master at the optimum of its relaxation and the
// enumerator at the master's prices.
double integer_optimum(const Network& network, const Restriction& restriction, const Master& master,
                       Enumerator& enumerator, const Deadline& deadline);

}  // namespace sortie::itinerary
