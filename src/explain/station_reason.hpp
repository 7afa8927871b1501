#pragma once

#include <string>

#include "explain/situation.hpp"

namespace sortie::explain {

// When the unit arrives. With effort left: why not the nearest station or, for a move-up, what the
// unit covers and what it leaves behind. It speaks of stations as all the orders leave them.
std::string station_reason(const Situation& facts, const StationOrder& order, Effort& effort);

}  // namespace sortie::explain
