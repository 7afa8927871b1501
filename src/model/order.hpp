#pragma once

#include <optional>
#include <variant>

#include <span>
#include "model/state.hpp"

namespace sortie {

struct DispatchOrder {
  UnitIndex unit;
  CallIndex call;
  std::optional<HospitalIndex> hospital;  // None if the call's type is never transported.
  // A unit that is first taken off its way to a scene. Its call then waits again, as the next of
  // the state's calls. If it is `unit`, this is a diversion. If it is another, this is a swap, and
  // `call` is that very call.
  std::optional<UnitIndex> recalls{};

  [[nodiscard]] bool diverts() const { return recalls == unit; }
  [[nodiscard]] bool swaps() const { return recalls && *recalls != unit; }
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

// Begins the break that a unit is owed, at the station where it is.
struct BreakOrder {
  UnitIndex unit;
  friend bool operator==(const BreakOrder&, const BreakOrder&) = default;
};

// Indices refer to the state that the order answers, with the calls of earlier recalls added.
using Order = std::variant<DispatchOrder, QueueOrder, StationOrder, BreakOrder>;

// Whom an order concerns. A hold has no unit, and only it and a dispatch have a call.
inline std::optional<UnitIndex> unit_of(const Order& order) {
  if (const auto* dispatch = std::get_if<DispatchOrder>(&order)) return dispatch->unit;
  if (const auto* move = std::get_if<StationOrder>(&order)) return move->unit;
  if (const auto* rest = std::get_if<BreakOrder>(&order)) return rest->unit;
  return std::nullopt;
}
inline std::optional<CallIndex> call_of(const Order& order) {
  if (const auto* dispatch = std::get_if<DispatchOrder>(&order)) return dispatch->call;
  if (const auto* hold = std::get_if<QueueOrder>(&order)) return hold->call;
  return std::nullopt;
}

inline std::optional<UnitIndex> recalled_by(const Order& order) {
  const auto* dispatch = std::get_if<DispatchOrder>(&order);
  return dispatch != nullptr ? dispatch->recalls : std::nullopt;
}

// The call that the unit goes to, whether or not the state shows the order's recall yet.
const Call& call_served(const State& state, const DispatchOrder& order);

// Whether the order is for the event's own call or unit.
bool answers(const Order& order, const Event& event);

// Takes a unit off its way to a scene. It is then free where it is, though its `job` still says
// what it has left. Returns that call, which waits again.
CallIndex recall(State& state, UnitIndex unit);

State with_recalls_made(State state, std::span<const Order> orders);

// Makes the order's unit what it is just after the order. Any recall must have been carried out. A
// call that has its unit is left for the caller to remove.
void give_order(const System& system, const Order& order, State& state);
// The same for a copy of the unit. A hold has none.
Unit unit_after(const System& system, const State& state, const Order& order);

// The expected time from now until the order's unit reaches the scene or the station.
Seconds expected_travel(const System& system, const State& state, const Order& order);

// The first-stage cost: the expected penalised response time of a dispatched call, the time it has
// already waited included, less that of a call which loses its unit. Other orders cost nothing now.
Cost first_stage_cost(const System& system, const State& state, const Order& order);

}  // namespace sortie
