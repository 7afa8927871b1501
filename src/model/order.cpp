#include "model/order.hpp"

namespace sortie {

Unit unit_after(const State& state, const DispatchOrder& order) {
  Unit unit = state.units[order.unit];
  const Call& call = state.calls[order.call];
  unit.turns_out = unit.status == UnitStatus::kAtStation;
  unit.status = UnitStatus::kToScene;
  unit.since = state.now;
  unit.job = {call.type, call.location, order.hospital};
  return unit;
}

Unit unit_after(const State& state, const StationOrder& order) {
  Unit unit = state.units[order.unit];
  unit.status = UnitStatus::kToStation;
  unit.station = order.station;
  return unit;
}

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
