#include "explain/situation.hpp"

#include <algorithm>

#include "model/job.hpp"

namespace sortie::explain {

Situation::Situation(const System& system, const State& state, const Decision& decision)
    : system_(system), state_(state), decision_(decision), plan_(system, state, decision.orders) {}

const Order* Situation::main_order() const {
  const std::vector<Order>& orders = decision_.orders;
  const auto found = std::find_if(orders.begin(), orders.end(), [&](const Order& order) {
    const bool is_review = std::holds_alternative<ReviewEvent>(state_.event);
    return is_review ? std::holds_alternative<DispatchOrder>(order) : answers(order, state_.event);
  });
  if (found != orders.end()) return &*found;
  return orders.empty() ? nullptr : orders.data();
}

Seconds Situation::drive(UnitIndex unit, const Call& call) const {
  return expected_arrival(system_, state_.units[unit], call, state_.now);
}

Seconds Situation::drive(UnitIndex unit, const Station& station) const {
  return system_.travel.expected(state_.units[unit].position, station.location, state_.now);
}

std::optional<UnitIndex> Situation::nearest_unit(const Call& call) const {
  return least_by(state_.units.indices(), [&](UnitIndex unit) {
    return state_.units[unit].is_available() ? drive(unit, call) : Seconds::infinite();
  });
}

std::optional<UnitIndex> Situation::best_spare_unit(const Call& call) const {
  return least_by(state_.units.indices(), [&](UnitIndex unit) {
    if (!plan_.is_idle(unit)) return Cost::infinite();
    return system_.call_types[call.type].cost(state_.units[unit].type, drive(unit, call));
  });
}

std::size_t Situation::spare_units(UnitTypeIndex type) const {
  std::size_t count = 0;
  for (const UnitIndex unit : state_.units.indices()) {
    if (plan_.is_idle(unit) && state_.units[unit].type == type) ++count;
  }
  return count;
}

Relief Situation::relief_by(UnitIndex unit, const Call& call) const {
  return sortie::relief_by(system_, state_, unit, call);
}

std::optional<Relief> Situation::relief(const Call& call) const {
  const std::optional<UnitIndex> best = least_by(state_.units.indices(), [&](UnitIndex unit) {
    if (!state_.units[unit].is_busy()) return Cost::infinite();
    return system_.call_types[call.type].cost(state_.units[unit].type,
                                              relief_by(unit, call).arrives_in);
  });
  if (!best) return std::nullopt;
  return relief_by(*best, call);
}

std::optional<CallIndex> Situation::oldest_waiting(std::optional<UnitIndex> unit) const {
  return least_by(state_.calls.indices(), [&](CallIndex index) {
    const Call& call = state_.calls[index];
    const bool counts =
        plan_.is_waiting(index) && (!unit || can_dispatch(system_, state_.units[*unit], call));
    return counts ? call.received : Seconds::infinite();
  });
}

IndexedVector<UnitIndex, double> Situation::covered_demand() const {
  IndexedVector<UnitIndex, double> covered(state_.units.size(), 0.0);
  const auto calls = system_.demand.expected_calls_by_zone(state_.now, state_.now + kHour);
  for (const ZoneIndex zone : calls.indices()) {
    if (const auto unit = nearest_unit({.location = system_.zones[zone].centre})) {
      covered[*unit] += calls[zone];
    }
  }
  return covered;
}

bool Situation::was_scored(const Order& order) const {
  return decision_.alternatives.size() > 1 && decision_.alternatives.front().order == order;
}

bool Situation::is_worth_saving(UnitTypeIndex kept, UnitTypeIndex other, const Call& call) const {
  const Cost loss_here = std::max(Cost{}, system_.call_types[call.type].cost.mismatch(kept) -
                                              system_.call_types[call.type].cost.mismatch(other));
  for (const CallTypeIndex type : system_.call_types.indices()) {
    if (system_.call_types[type].cost.mismatch(other) >
        system_.call_types[type].cost.mismatch(kept) + loss_here)
      return true;
  }
  return false;
}

}  // namespace sortie::explain
