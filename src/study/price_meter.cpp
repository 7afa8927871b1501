#include "study/price_meter.hpp"

#include <algorithm>

#include "model/crews.hpp"
#include "model/waiting.hpp"

namespace sortie {

PriceMeter::PriceMeter(const System& system, const Setting& setting, Simulation& simulation)
    : setting_(setting),
      simulation_(simulation),
      state_(simulation.state()),
      no_orders_(system),
      is_urgent_(system.urgent_types()),
      crews_(state_.units.size()) {}

void PriceMeter::apply(const Decision& decision) {
  for (const Order& order : decision.orders) {
    if (const auto* move = std::get_if<StationOrder>(&order)) count_if_move_up(*move);
  }
  simulation_.apply(decision);
  for (const Order& order : decision.orders) {
    if (const std::optional<UnitIndex> unit = unit_of(order)) follow_drive(*unit);
  }
  if (!state_.calls.empty()) note_held_calls();
}

void PriceMeter::count_if_move_up(const StationOrder& order) {
  // The simulation is about to refuse such an order.
  if (order.unit.value() >= crews_.size()) return;
  const Unit& unit = state_.units[order.unit];
  if (!unit.has_station() || unit.station == order.station || !setting_.holds(state_.now)) return;
  // Going home at the end of a shift is no move-up.
  if (unit.duty.shift_end - state_.now < kNoMoveUpsWithin && unit.home == order.station) return;
  Crew& crew = crews_[order.unit];
  const auto day = static_cast<std::size_t>((state_.now - setting_.start) / kDay);
  crew.move_ups = day == crew.day ? crew.move_ups + 1 : 1;
  crew.day = day;
  ++price_.move_ups;
  price_.most_move_ups = std::max(price_.most_move_ups, crew.move_ups);
}

void PriceMeter::follow_drive(UnitIndex unit) {
  Crew& crew = crews_[unit];
  price_.station_drive += setting_.overlap(crew.sets_off, std::min(crew.arrives, state_.now));
  const bool drives = state_.units[unit].status == UnitStatus::kToStation;
  crew.sets_off = state_.now;
  crew.arrives = drives ? simulation_.end_of_drive(unit) : state_.now;
}

// The orders have been carried out, so a suited unit that is still available is spare.
void PriceMeter::note_held_calls() {
  if (std::ranges::none_of(state_.units, &Unit::is_available)) return;
  no_orders_.reset(state_);
  for (const CallIndex index : state_.calls.indices()) {
    const Call& call = state_.calls[index];
    if (is_urgent_[call.type] && setting_.holds(call.received) && soonest_spare(no_orders_, index))
      held_.insert(simulation_.number(index));
  }
}

RunPrice PriceMeter::total() const {
  RunPrice price = price_;
  for (const Crew& crew : crews_)
    price.station_drive += setting_.overlap(crew.sets_off, crew.arrives);
  price.urgent_held = held_.size();
  for (const CallNumber number : simulation_.outcomes().indices()) {
    const Outcome& call = simulation_.outcomes()[number];
    const bool waited = call.unit && call.dispatched > call.received;
    if (waited && is_urgent_[call.type] && setting_.holds(call.received) && !held_.contains(number))
      ++price.urgent_queued;
  }
  return price;
}

}  // namespace sortie
