#pragma once

#include "solve/arc/master.hpp"
#include "solve/arc/pricing.hpp"

namespace sortie::arc {

// A good first solution and promising columns, found with no pivots. A few subgradient steps
// estimate what each call is worth, and units then take calls greedily at those prices. Capacities
// are ignored.
Start find_start(const Network& network, Pricer& pricer, const Deadline& deadline);

}  // namespace sortie::arc
