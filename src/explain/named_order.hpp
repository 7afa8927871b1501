#pragma once

#include "model/order.hpp"

namespace sortie::explain {

enum class Action : std::uint8_t { kDispatch, kQueue, kStation, kBreak };

// An order with ids in place of indices. Those that the action does not use are empty.
struct NamedOrder {
  Action action = Action::kQueue;
  std::string unit;
  std::string call;
  std::string hospital;
  std::string station;
  std::string need;             // For a call that has a response plan.
  std::string from_call;        // The call that a diverted unit leaves.
  std::string replaces;         // The unit that a swap frees.
  std::optional<double> eta_s;  // The expected drive.
};

NamedOrder name_order(const System& system, const State& state, const Order& order);

}  // namespace sortie::explain
