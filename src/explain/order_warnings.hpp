#pragma once

#include <string>
#include <vector>

#include "explain/situation.hpp"

namespace sortie::explain {

// One for each trip of the orders that has no route, each patient who is bound for a hospital that
// will not take them, and each free unit that has no order.
std::vector<std::string> order_warnings(const Situation& facts);

}  // namespace sortie::explain
