#pragma once

#include "model/order.hpp"
#include "sortie/dispatcher.hpp"

namespace sortie::report {

// The order with ids in place of indices, and with its expected drive.
api::Order name_order(const System& system, const State& state, const Order& order);

}  // namespace sortie::report
