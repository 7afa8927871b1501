#include "explain/named_order.hpp"

namespace sortie::explain {

NamedOrder name_order(const System& system, const State& state, const Order& order) {
  NamedOrder named;
  const auto* dispatch = std::get_if<DispatchOrder>(&order);
  if (const std::optional<CallIndex> index = call_of(order)) {
    const Call& call = dispatch != nullptr ? call_served(state, *dispatch) : state.calls[*index];
    named.call = call.id;
    if (call.plan) named.need = system.call_types[call.type].id;
  }
  if (const std::optional<UnitIndex> index = recalled_by(order)) {
    const Unit& recalled = state.units[*index];
    if (index == unit_of(order))
      named.from_call = recalled.job.call.value().id;
    else
      named.replaces = recalled.id;
  }
  const std::optional<UnitIndex> unit = unit_of(order);
  if (!unit) return named;
  named.unit = state.units[*unit].id;
  if (std::holds_alternative<BreakOrder>(order)) {
    named.action = Action::kBreak;
    return named;
  }
  named.eta_s = expected_travel(system, state, order).value();
  named.action = dispatch != nullptr ? Action::kDispatch : Action::kStation;
  if (dispatch == nullptr)
    named.station = system.stations[std::get<StationOrder>(order).station].id;
  if (dispatch != nullptr && dispatch->hospital)
    named.hospital = system.hospitals[*dispatch->hospital].id;
  return named;
}

}  // namespace sortie::explain
