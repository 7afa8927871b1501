#pragma once

#include <functional>
#include <span>
#include <vector>

#include "model/order.hpp"

namespace sortie {

// Whether a unit may be given a call, now or as it next comes free. An empty filter passes all.
using PairFilter = std::function<bool(UnitIndex, CallIndex)>;

// A decision in the making: the orders given so far, and the units still to be had.
class Round {
 public:
  explicit Round(const System& system) : system_(system) {}

  // Forgets the last decision. The arguments must last until this one is complete.
  void begin(const State& state, const PairFilter& filter);

  [[nodiscard]] const System& system() const { return system_; }
  [[nodiscard]] const State& state() const { return *state_; }
  [[nodiscard]] const std::vector<Order>& orders() const { return orders_; }

  // The available units that have not been dispatched, in the state's order.
  [[nodiscard]] std::span<const UnitIndex> available() const { return available_; }

  [[nodiscard]] bool allows(UnitIndex unit, CallIndex call) const {
    return system_.call_types[state_->calls[call].type].is_served_by(state_->units[unit].type) &&
           (!*filter_ || (*filter_)(unit, call));
  }

  [[nodiscard]] Seconds travel(UnitIndex unit, CallIndex call) const {
    return expected_arrival(system_, state_->units[unit], state_->calls[call], state_->now);
  }

  // Plans for the nearest hospital that takes the call.
  void dispatch(UnitIndex unit, CallIndex call);
  void send_to_station(UnitIndex unit, StationIndex station);

  // Gives the event's call a queue order, unless it has been dispatched.
  void queue_event_call();

 private:
  const System& system_;
  const State* state_ = nullptr;
  const PairFilter* filter_ = nullptr;
  std::vector<UnitIndex> available_;
  std::vector<Order> orders_;
  std::optional<CallIndex> unanswered_;
};

}  // namespace sortie
