#pragma once

#include <optional>
#include <string_view>

#include "rules/rule.hpp"
#include "support/town.hpp"

namespace sortie::test {

inline Decision answer(const Town& town, std::string_view rule, const RuleOptions& options = {}) {
  return make_rule(town.system, rule, options)->decide(town.state, {});
}

inline std::optional<UnitIndex> unit_sent(const Decision& decision, CallIndex call) {
  for (const Order& order : decision.orders) {
    const auto* dispatch = std::get_if<DispatchOrder>(&order);
    if (dispatch != nullptr && dispatch->call == call) return dispatch->unit;
  }
  return {};
}

inline std::optional<StationIndex> station_given(const Decision& decision, UnitIndex unit) {
  for (const Order& order : decision.orders) {
    const auto* station = std::get_if<StationOrder>(&order);
    if (station != nullptr && station->unit == unit) return station->station;
  }
  return {};
}

// A BLS unit at a new station so many kilometres east.
inline UnitIndex base_unit(Town& town, double east_km) {
  return town.add_unit(Town::kBls, town.add_station(at(east_km)));
}

}  // namespace sortie::test
