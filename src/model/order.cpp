#include "model/order.hpp"

namespace sortie {

Seconds expected_travel(const System& system, const State& state, const DispatchOrder& order) {
  return expected_arrival(system, state.units[order.unit], state.calls[order.call], state.now);
}

Cost first_stage_cost(const System& system, const State& state, const Order& order) {
  const auto* dispatch = std::get_if<DispatchOrder>(&order);
  if (dispatch == nullptr) return {};
  const Call& call = state.calls[dispatch->call];
  const Seconds response = state.now - call.received + expected_travel(system, state, *dispatch);
  return system.call_types[call.type].cost(state.units[dispatch->unit].type, response);
}

}  // namespace sortie
