#pragma once

#include <optional>
#include <variant>

#include "model/state.hpp"

namespace sortie {

struct DispatchOrder {
  UnitIndex unit;
  CallIndex call;
  std::optional<HospitalIndex> hospital;  // None if the call's type is never transported.
  friend bool operator==(const DispatchOrder&, const DispatchOrder&) = default;
};

struct QueueOrder {
  CallIndex call;
  friend bool operator==(const QueueOrder&, const QueueOrder&) = default;
};

struct StationOrder {
  UnitIndex unit;
  StationIndex station;
  friend bool operator==(const StationOrder&, const StationOrder&) = default;
};

// Indices refer to the state that the order answers.
using Order = std::variant<DispatchOrder, QueueOrder, StationOrder>;

// Whom an order concerns. A hold has no unit, and a station order no call.
inline std::optional<UnitIndex> unit_of(const Order& order) {
  if (const auto* dispatch = std::get_if<DispatchOrder>(&order)) return dispatch->unit;
  if (const auto* move = std::get_if<StationOrder>(&order)) return move->unit;
  return std::nullopt;
}
inline std::optional<CallIndex> call_of(const Order& order) {
  if (const auto* dispatch = std::get_if<DispatchOrder>(&order)) return dispatch->call;
  if (const auto* hold = std::get_if<QueueOrder>(&order)) return hold->call;
  return std::nullopt;
}

// Whether the order is for the event's own call or unit.
bool answers(const Order& order, const Event& event);

// Makes `unit` what it is just after it has been given the order.
void give_order(const State& state, const Order& order, Unit& unit);
// The same for a copy of the order's own unit. A hold has none.
Unit unit_after(const State& state, const Order& order);

// The expected time from now until the order's unit reaches the scene or the station.
Seconds expected_travel(const System& system, const State& state, const Order& order);

// The first-stage cost: the expected penalised response time of a dispatched call, the time it has
// already waited included. Other orders cost nothing now.
Cost first_stage_cost(const System& system, const State& state, const Order& order);

}  // namespace sortie
