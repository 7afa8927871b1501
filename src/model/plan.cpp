#include "model/plan.hpp"

#include <algorithm>
#include "model/crews.hpp"
#include "model/diversion.hpp"

namespace sortie {

Plan::Plan(const System& system, const State& state, std::span<const Order> orders)
    : system_(system) {
  reset(state);
  for (const Order& order : orders) add(order);
}

void Plan::reset(const State& state) {
  state_ = &state;
  orders_.clear();
  unit_orders_.assign(state.units.size(), 0);
  senders_.assign(state.calls.size(), std::nullopt);
  occupancy_.clear();
}

const char* Plan::objection(const Order& order) const {
  const std::optional<UnitIndex> unit = unit_of(order);
  const std::optional<CallIndex> call = call_of(order);
  const auto* dispatch = std::get_if<DispatchOrder>(&order);
  const bool is_recall = dispatch != nullptr && dispatch->recalls;
  if (const char* fault = is_recall ? objection_to_recall(*dispatch) : nullptr) return fault;
  if (unit && (unit->value() >= unit_orders_.size() || call_for(*unit) ||
               (dispatch == nullptr && !is_idle(*unit)))) {
    return "names a unit that is not available";
  }
  if (call && !(is_recall && dispatch->swaps()) &&
      (call->value() >= senders_.size() || !is_waiting(*call))) {
    return "names a call that is not waiting";
  }
  if (const auto* move = std::get_if<StationOrder>(&order)) {
    if (move->station.value() >= system_.stations.size()) return "names no station";
    const bool fits = station_for(move->unit) == move->station || has_room(move->station);
    return fits ? nullptr : "overfills a station";
  }
  if (const auto* rest = std::get_if<BreakOrder>(&order)) {
    return may_begin_break(state_->units[rest->unit], state_->now)
               ? nullptr
               : "begins a break that is not due";
  }
  if (dispatch == nullptr) return nullptr;
  const Call& served = call_served(*state_, *dispatch);
  const CallType& type = system_.call_types[served.type];
  const Unit& sent = state_->units[dispatch->unit];
  if (dispatch->diverts() ? state_->now >= sent.duty.shift_end
                          : !is_on_call(sent, type, state_->now))
    return "names a unit that is not available";
  if (!may_serve(system_, sent, served)) {
    return "sends a unit that may not serve the call";
  }
  const bool is_taken =
      dispatch->hospital
          ? std::ranges::find(type.hospitals, *dispatch->hospital) != type.hospitals.end()
          : type.transport_probability <= 0;
  return is_taken ? nullptr : "names no hospital that takes the call";
}

const char* Plan::objection_to_recall(const DispatchOrder& order) const {
  const UnitIndex unit = order.recalls.value();
  if (unit.value() >= unit_orders_.size() || order_for(unit) != nullptr ||
      !may_recall(system_, state_->units[unit])) {
    return "recalls a unit that must go on";
  }
  return order.swaps() && order.call.value() != senders_.size() ? "swaps for another call"
                                                                : nullptr;
}

bool Plan::is_wanted_for_transport(UnitIndex unit, CallIndex call) const {
  const Call& need = state_->calls[call];
  if (!need.plan) return false;
  const CallType& type = system_.call_types[need.type];
  const Unit& sent = state_->units[unit];
  if (type.transports() || type.cost.is_suited(sent.type) || is_overdue(system_, need, state_->now))
    return false;
  // The needs of a call are consecutive, with those that transport first.
  for (std::size_t i = call.value(); i-- > 0 && state_->calls[CallIndex(i)].id == need.id;) {
    const Call& other = state_->calls[CallIndex(i)];
    if (is_waiting(CallIndex(i)) && system_.call_types[other.type].transports() &&
        may_serve(system_, sent, other)) {
      return true;
    }
  }
  return false;
}

void Plan::cut_back(std::size_t kept) {
  for (; orders_.size() > kept; orders_.pop_back()) {
    if (const std::optional<UnitIndex> unit = unit_of(orders_.back())) unit_orders_[*unit] = 0;
    if (const std::optional<CallIndex> call = call_of(orders_.back())) senders_[*call].reset();
  }
  occupancy_.clear();
}

void Plan::add(const Order& order) {
  if (const std::optional<UnitIndex> recalled = recalled_by(order)) {
    if (state_->units[*recalled].is_busy()) {
      if (state_ != recalled_state_.get()) recalled_state_ = std::make_unique<State>(*state_);
      state_ = recalled_state_.get();
      recall(*recalled_state_, *recalled);
    }
    senders_.resize(state_->calls.size());
  }
  orders_.push_back(order);
  const std::optional<UnitIndex> unit = unit_of(order);
  if (!unit) return;
  if (const std::optional<CallIndex> call = call_of(order)) senders_[*call] = unit;
  const std::optional<StationIndex> left = station_for(*unit);
  unit_orders_[*unit] = static_cast<std::uint32_t>(orders_.size());
  if (occupancy_.empty()) return;
  if (left) --occupancy_[*left];
  if (const std::optional<StationIndex> goal = station_for(*unit)) ++occupancy_[*goal];
}

void Plan::reassign(UnitIndex from, UnitIndex to) {
  auto& dispatch = std::get<DispatchOrder>(orders_[unit_orders_[from] - 1]);
  dispatch.unit = to;
  senders_[dispatch.call] = to;
  std::swap(unit_orders_[from], unit_orders_[to]);
  occupancy_.clear();
}

std::optional<StationIndex> Plan::station_for(UnitIndex unit) const {
  if (const Order* order = order_for(unit);
      order != nullptr && !std::holds_alternative<BreakOrder>(*order)) {
    const auto* move = std::get_if<StationOrder>(order);
    return move != nullptr ? std::optional(move->station) : std::nullopt;
  }
  const Unit& given = state_->units[unit];
  return given.holds_place() ? std::optional(given.station) : std::nullopt;
}

void Plan::count_places() const {
  occupancy_.assign(system_.stations.size(), 0);
  for (const Unit& unit : state_->units) {
    if (unit.holds_place()) ++occupancy_[unit.station];
  }
  for (const Order& order : orders_) {
    const std::optional<UnitIndex> index = unit_of(order);
    if (!index || order_for(*index) != &order) continue;
    if (const Unit& unit = state_->units[*index]; unit.holds_place()) --occupancy_[unit.station];
    if (const std::optional<StationIndex> goal = station_for(*index)) ++occupancy_[*goal];
  }
  for (const StationIndex station : state_->held_places) ++occupancy_[station];
}

}  // namespace sortie
