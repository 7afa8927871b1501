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

// The order's unit, just after it has been given the order.
Unit unit_after(const State& state, const DispatchOrder& order);
Unit unit_after(const State& state, const StationOrder& order);

// The expected time from now until the unit reaches the scene.
Seconds expected_travel(const System& system, const State& state, const DispatchOrder& order);

// The first-stage cost: the expected penalised response time of a dispatched call, the time it has
// already waited included. Other orders cost nothing now.
Cost first_stage_cost(const System& system, const State& state, const Order& order);

}  // namespace sortie
