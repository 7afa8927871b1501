#include "explain/named_order.hpp"

namespace sortie::explain {

NamedOrder name_order(const System& system, const State& state, const Order& order) {
  if (const auto* dispatch = std::get_if<DispatchOrder>(&order)) {
    return {.action = Action::kDispatch,
            .unit = state.units[dispatch->unit].id,
            .call = state.calls[dispatch->call].id,
            .hospital = dispatch->hospital ? system.hospitals[*dispatch->hospital].id : "",
            .eta_s = expected_travel(system, state, *dispatch).value()};
  }
  if (const auto* move = std::get_if<StationOrder>(&order)) {
    const Unit& unit = state.units[move->unit];
    const Station& station = system.stations[move->station];
    return {.action = Action::kStation,
            .unit = unit.id,
            .station = station.id,
            .eta_s = expected_travel(system, state, order).value()};
  }
  return {.action = Action::kQueue, .call = state.calls[std::get<QueueOrder>(order).call].id};
}

}  // namespace sortie::explain
