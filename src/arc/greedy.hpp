#pragma once

#include "arc/master.hpp"
#include "arc/nearest_arcs.hpp"

namespace sortie::arc {

// A good first solution, which may exceed capacities.
Plan greedy_plan(const Network& network, const NearestArcs& arcs, const Deadline& deadline);

}  // namespace sortie::arc
