#pragma once

#include <span>
#include <vector>

#include <memory>
#include "model/order.hpp"

namespace sortie {

// The orders given so far in answer to a state, and what they leave possible. The state must
// outlive the plan. Its owner may carry out each order on it, once the plan has taken that order.
// If the state does not show an order's recall, the plan goes on with a copy that does.
class Plan {
 public:
  explicit Plan(const System& system) : system_(system) {}
  Plan(const System& system, const State& state, std::span<const Order> orders = {});

  // Starts again with no orders, and allocates nothing new.
  void reset(const State& state);

  // Why the order cannot come next, to follow "an order that". Null if it can.
  [[nodiscard]] const char* objection(const Order& order) const;
  void add(const Order& order);
  // Keeps only the first so many orders. None of the others may recall a unit.
  void cut_back(std::size_t kept);
  // Gives the dispatch of one unit to another, which has no order.
  void reassign(UnitIndex from, UnitIndex to);

  [[nodiscard]] const System& system() const { return system_; }
  // With the recalls so far carried out.
  [[nodiscard]] const State& state() const { return *state_; }
  [[nodiscard]] const std::vector<Order>& orders() const { return orders_; }

  // Null if the unit has none.
  [[nodiscard]] const Order* order_for(UnitIndex unit) const {
    return unit_orders_[unit] == 0 ? nullptr : &orders_[unit_orders_[unit] - 1];
  }
  [[nodiscard]] std::optional<CallIndex> call_for(UnitIndex unit) const {
    return unit_orders_[unit] == 0 ? std::nullopt : call_of(*order_for(unit));
  }
  [[nodiscard]] std::optional<UnitIndex> unit_for(CallIndex call) const { return senders_[call]; }
  // The station that the unit is left at, or bound for.
  [[nodiscard]] std::optional<StationIndex> station_for(UnitIndex unit) const;
  [[nodiscard]] bool is_waiting(CallIndex call) const { return !senders_[call]; }

  // Whether the unit is available and has been given no call.
  [[nodiscard]] bool is_idle(UnitIndex unit) const {
    return state_->units[unit].is_available() && !call_for(unit);
  }
  // The same, where a unit on a break that the call may interrupt counts, and one whose shift is
  // over does not.
  [[nodiscard]] bool is_idle_for(UnitIndex unit, const CallType& type) const {
    return is_on_call(state_->units[unit], type, state_->now) && !call_for(unit);
  }
  // Whether the unit has no order yet, and may take the call.
  [[nodiscard]] bool can_send(UnitIndex unit, CallIndex call) const {
    return unit_orders_[unit] == 0 &&
           can_dispatch(system_, state_->units[unit], state_->calls[call], state_->now);
  }

  // Whether the unit would be wasted on a first response: it does not suit that, and may fill a
  // transporting need of the same call that still waits.
  [[nodiscard]] bool is_wanted_for_transport(UnitIndex unit, CallIndex call) const;

  // The units at a station or bound for it, those with a bad record included.
  [[nodiscard]] std::size_t occupancy(StationIndex station) const {
    if (occupancy_.empty()) count_places();
    return occupancy_[station];
  }
  // Whether it takes one more unit, even if `returning` others come back to it.
  [[nodiscard]] bool has_room(StationIndex station, std::size_t returning = 0) const {
    const std::optional<std::size_t>& capacity = system_.stations[station].capacity;
    return !capacity || occupancy(station) + returning < *capacity;
  }

 private:
  void count_places() const;
  [[nodiscard]] const char* objection_to_recall(const DispatchOrder& order) const;

  const System& system_;
  const State* state_ = nullptr;
  std::unique_ptr<State> recalled_state_;
  std::vector<Order> orders_;
  IndexedVector<UnitIndex, std::uint32_t> unit_orders_;  // Counted from 1, and 0 for none.
  IndexedVector<CallIndex, std::optional<UnitIndex>> senders_;
  mutable IndexedVector<StationIndex, std::size_t> occupancy_;  // Most plans never need it.
};

}  // namespace sortie
