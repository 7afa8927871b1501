#pragma once

#include <optional>
#include <string>
#include <vector>

#include "model/guards.hpp"
#include "model/order.hpp"

namespace sortie {

// The first thing that is wrong with these orders, carried out in sequence, or that they leave
// undone. It reads only the plain data and shares no logic with any policy, so that a mistake there
// is not repeated here.
std::optional<std::string> find_fault(const System& system, const State& state,
                                      const std::vector<Order>& orders, const Guards& guards = {});

}  // namespace sortie
