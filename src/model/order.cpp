#include "model/order.hpp"

namespace sortie {

bool answers(const Order& order, const Event& event) {
  if (const auto* arrival = std::get_if<CallEvent>(&event)) return call_of(order) == arrival->call;
  const auto* release = std::get_if<UnitFreeEvent>(&event);
  return release != nullptr && unit_of(order) == release->unit;
}

void give_order(const State& state, const Order& order, Unit& unit) {
  unit.since = state.now;
  if (const auto* dispatch = std::get_if<DispatchOrder>(&order)) {
    const Call& call = state.calls[dispatch->call];
    unit.turns_out = unit.status == UnitStatus::kAtStation;
    unit.status = UnitStatus::kToScene;
    unit.job = {call.type, call.location, dispatch->hospital};
  } else {
    unit.status = UnitStatus::kToStation;
    unit.station = std::get<StationOrder>(order).station;
  }
}

Unit unit_after(const State& state, const Order& order) {
  Unit unit = state.units[unit_of(order).value()];
  give_order(state, order, unit);
  return unit;
}

Seconds expected_travel(const System& system, const State& state, const Order& order) {
  if (const auto* move = std::get_if<StationOrder>(&order)) {
    return system.travel.expected(state.units[move->unit].position,
                                  system.stations[move->station].location, state.now);
  }
  const auto& dispatch = std::get<DispatchOrder>(order);
  return expected_arrival(system, state.units[dispatch.unit], state.calls[dispatch.call],
                          state.now);
}

Cost first_stage_cost(const System& system, const State& state, const Order& order) {
  const auto* dispatch = std::get_if<DispatchOrder>(&order);
  if (dispatch == nullptr) return {};
  const Call& call = state.calls[dispatch->call];
  const Seconds response = state.now - call.received + expected_travel(system, state, order);
  return system.call_types[call.type].cost(state.units[dispatch->unit].type, response);
}

}  // namespace sortie
