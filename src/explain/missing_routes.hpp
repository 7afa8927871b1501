#pragma once

#include <string>
#include <vector>

#include "model/decision.hpp"

namespace sortie::explain {

// A warning for each trip of the orders for which the travel matrix has no route.
std::vector<std::string> missing_routes(const System& system, const State& state,
                                        const Decision& decision);

}  // namespace sortie::explain
