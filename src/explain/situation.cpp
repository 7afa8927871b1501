#include "explain/situation.hpp"

#include <algorithm>
#include <utility>

namespace sortie::explain {

Situation::Situation(const System& system, const State& state, const Decision& decision,
                     Method method)
    : decision_(decision),
      method_(std::move(method)),
      plan_(system, state, decision.orders),
      urgent_(system.urgent_types()),
      crews_(system.unit_types.size()),
      servers_(system.call_types.size()) {
  for (const UnitIndex unit : state.units.indices()) {
    Crews& crews = crews_[state.units[unit].type];
    if (plan_.is_idle(unit)) {
      crews.spare.push_back(unit);
    } else {
      ++(state.units[unit].is_busy() ? crews.busy : crews.sent);
    }
  }
}

const Order* Situation::main_order() const {
  const std::vector<Order>& orders = decision_.orders;
  const Event& event = state().event;
  const auto found = std::find_if(orders.begin(), orders.end(), [&](const Order& order) {
    const bool is_review = std::holds_alternative<ReviewEvent>(event);
    return is_review ? std::holds_alternative<DispatchOrder>(order) : answers(order, event);
  });
  if (found != orders.end()) return &*found;
  return orders.empty() ? nullptr : orders.data();
}

Seconds Situation::drive(UnitIndex unit, const Call& call) const {
  return expected_arrival(system(), state().units[unit], call, state().now);
}

Seconds Situation::drive(UnitIndex unit, StationIndex station) const {
  return expected_travel(system(), state(), StationOrder{unit, station});
}

const std::vector<UnitTypeIndex>& Situation::servers(CallTypeIndex type) const {
  if (servers_[type]) return *servers_[type];
  const CallType& served = system().call_types[type];
  std::vector<UnitTypeIndex>& types = servers_[type].emplace();
  for (const UnitTypeIndex kind : crews_.indices()) {
    const Crews& crews = crews_[kind];
    if (crews.spare.size() + crews.sent + crews.busy > 0 && served.is_served_by(kind))
      types.push_back(kind);
  }
  std::ranges::stable_sort(types, {},
                           [&](UnitTypeIndex kind) { return served.cost.mismatch(kind); });
  return types;
}

bool Situation::had_foresight(const Order& order) const {
  const std::vector<ScoredAlternative>& ranking = decision_.alternatives;
  if (ranking.size() > 1 && order == ranking.front().order) return true;
  return !is_by_rule() && !decision_.progress.interruption;
}

bool Situation::is_by_rule() const {
  return !method_.looks_ahead || decision_.status == SolverStatus::kFallback;
}

std::string_view Situation::ranked_lower() const {
  return is_by_rule() ? "the rule ranks it lower" : "is ranked lower";
}

}  // namespace sortie::explain
