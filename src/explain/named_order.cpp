#include "explain/named_order.hpp"

namespace sortie::explain {

NamedOrder name_order(const System& system, const State& state, const Order& order) {
  NamedOrder named;
  if (const std::optional<CallIndex> call = call_of(order)) named.call = state.calls[*call].id;
  const std::optional<UnitIndex> unit = unit_of(order);
  if (!unit) return named;
  named.unit = state.units[*unit].id;
  named.eta_s = expected_travel(system, state, order).value();
  const auto* dispatch = std::get_if<DispatchOrder>(&order);
  named.action = dispatch != nullptr ? Action::kDispatch : Action::kStation;
  if (dispatch == nullptr)
    named.station = system.stations[std::get<StationOrder>(order).station].id;
  if (dispatch != nullptr && dispatch->hospital)
    named.hospital = system.hospitals[*dispatch->hospital].id;
  return named;
}

}  // namespace sortie::explain
