#include "sim/simulation.hpp"

#include <algorithm>
#include <stdexcept>
#include <string>

namespace sortie {
namespace {

void require_of_order(bool holds, const char* fault) {
  if (!holds) throw std::logic_error(std::string("a policy gave an order that ") + fault);
}

bool is_moving(UnitStatus status) {
  return status == UnitStatus::kToStation || status == UnitStatus::kToScene ||
         status == UnitStatus::kToHospital;
}

}  // namespace

void Simulation::start(const State& state, const Scenario& scenario, std::vector<Leg>* legs) {
  scenario_ = &scenario;
  legs_ = legs;
  state_ = state;
  arrived_ = 0;
  review_ = Seconds::infinite();
  last_change_ = state.now;

  numbers_.clear();
  outcomes_.clear();
  outcomes_.reserve(state.calls.size() + scenario.arrivals.size());
  for (const Call& call : state.calls) {
    numbers_.add(outcomes_.add({call.type, call.location, call.received}));
  }
  can_serve_.clear();
  for (const CallType& type : system_.call_types) {
    can_serve_.add(std::any_of(state.units.begin(), state.units.end(),
                               [&](const Unit& unit) { return type.is_served_by(unit.type); }));
  }
  courses_.resize(state.units.size());
  releases_.assign(state.units.size(), Seconds::infinite());
  for (const UnitIndex index : state.units.indices()) {
    const Unit& unit = state_.units[index];
    courses_[index].draws = scenario.units[index];
    if (unit.is_busy()) {
      releases_[index] = release_of(system_, unit, scenario.units[index], state.now).time;
    }
    plan_leg(index, state.now);
  }
}

bool Simulation::advance() {
  const std::vector<FutureCall>& arrivals = scenario_->arrivals;
  while (arrived_ < arrivals.size() || !state_.calls.empty()) {
    const Seconds arrival =
        arrived_ < arrivals.size() ? arrivals[arrived_].received : Seconds::infinite();
    const auto first = std::min_element(releases_.begin(), releases_.end());
    const Seconds freed = first == releases_.end() ? Seconds::infinite() : *first;
    const Seconds change = std::min(arrival, freed);
    if (review_ < change && next_review(change == Seconds::infinite()) < change) {
      move_to(review_);
      state_.event = ReviewEvent{};
    } else if (change == Seconds::infinite()) {
      return false;
    } else if (freed <= arrival) {
      release(UnitIndex(static_cast<std::size_t>(first - releases_.begin())));
    } else if (!receive(arrivals[arrived_++])) {
      continue;
    }
    review_ = Seconds::infinite();
    return true;
  }
  return false;
}

// A review is pointless while every unit is busy. And a policy that has held calls for a day, with
// every unit idle and no call to come, would hold them for ever.
Seconds Simulation::next_review(bool world_is_still) const {
  if (world_is_still && review_ > last_change_ + kDay) return Seconds::infinite();
  const bool any_available =
      std::find(releases_.begin(), releases_.end(), Seconds::infinite()) != releases_.end();
  return any_available ? review_ : Seconds::infinite();
}

void Simulation::finish() {
  for (const UnitIndex index : state_.units.indices()) {
    if (state_.units[index].is_available()) continue;
    move_unit(index, releases_[index]);
    state_.units[index].position = courses_[index].leg.to;
    begin_leg(index, UnitStatus::kFree, releases_[index]);
  }
}

void Simulation::begin_leg(UnitIndex index, UnitStatus status, Seconds start) {
  state_.units[index].status = status;
  state_.units[index].since = start;
  plan_leg(index, start);
}

// The unit's status may have begun before `start`.
void Simulation::plan_leg(UnitIndex index, Seconds start) {
  Unit& unit = state_.units[index];
  const Draws& draws = courses_[index].draws;
  Leg& leg = courses_[index].leg;
  leg = {index, unit.status, start, Seconds::infinite(), unit.position, unit.position};
  const auto drive = [&](const Location& to, double pace) {
    leg.to = to;
    leg.end = leg.start + system_.travel.free_flow(leg.from, to) * pace;
  };
  switch (unit.status) {
    case UnitStatus::kAtStation:
    case UnitStatus::kFree:
      break;
    case UnitStatus::kToStation:
      drive(system_.stations[unit.station].location,
            draws.return_pace * system_.travel.traffic.slowness(start));
      break;
    case UnitStatus::kToScene:
      leg.start = moves_off(system_, unit, start);
      drive(unit.job.scene,
            draws.response_pace * system_.response_slowness(unit.job.type, leg.start));
      break;
    case UnitStatus::kOnScene:
      leg.to = unit.job.scene;
      leg.end = start + draws.scene;
      break;
    case UnitStatus::kToHospital:
      if (!unit.job.hospital) {
        unit.job.hospital = system_.nearest_hospital(unit.job.type, unit.job.scene);
      }
      drive(unit.job.hospital ? system_.hospitals[*unit.job.hospital].location : unit.position,
            draws.transport_pace * system_.transport_slowness(unit.job.type, start));
      break;
    case UnitStatus::kAtHospital:
      leg.end = start + draws.handover;
      break;
  }
  if (legs_ != nullptr) legs_->push_back(leg);
}

// None if the leg lasts until an order or the unit's own event.
std::optional<UnitStatus> Simulation::next_status(UnitIndex index) const {
  switch (state_.units[index].status) {
    case UnitStatus::kToStation:
      return UnitStatus::kAtStation;
    case UnitStatus::kToScene:
      return UnitStatus::kOnScene;
    case UnitStatus::kOnScene:
      if (courses_[index].draws.transported) return UnitStatus::kToHospital;
      return {};
    case UnitStatus::kToHospital:
      return UnitStatus::kAtHospital;
    default:
      return {};
  }
}

void Simulation::move_unit(UnitIndex index, Seconds time) {
  Unit& unit = state_.units[index];
  const Leg& leg = courses_[index].leg;
  while (leg.end <= time) {
    unit.position = leg.to;
    const std::optional<UnitStatus> status = next_status(index);
    if (!status) return;
    begin_leg(index, *status, leg.end);
  }
  if (is_moving(leg.status)) {
    unit.position = along(leg.from, leg.to, (time - leg.start) / (leg.end - leg.start));
  }
}

void Simulation::move_to(Seconds time) {
  state_.now = time;
  for (const UnitIndex index : state_.units.indices()) move_unit(index, time);
}

void Simulation::release(UnitIndex index) {
  move_to(releases_[index]);
  last_change_ = state_.now;
  releases_[index] = Seconds::infinite();
  state_.units[index].position = courses_[index].leg.to;
  begin_leg(index, UnitStatus::kFree, state_.now);
  state_.event = UnitFreeEvent{index};
}

bool Simulation::receive(const FutureCall& call) {
  const CallNumber number = outcomes_.add({call.type, call.location, call.received});
  if (!can_serve_[call.type]) return false;
  move_to(call.received);
  last_change_ = state_.now;
  numbers_.add(number);
  state_.event = CallEvent{state_.calls.add(
      {'C' + std::to_string(number.value() + 1), call.type, call.location, call.received})};
  return true;
}

void Simulation::apply(std::span<const Order> orders, std::optional<Seconds> review_in) {
  for (const Order& order : orders) {
    std::visit([&](const auto& each) { carry_out(each); }, order);
  }
  drop_dispatched_calls();
  // Indices have shifted, and the event has had its answer.
  state_.event = ReviewEvent{};
  require_of_order(!review_in || *review_in > Seconds{}, "asks for a review with no delay");
  review_ = review_in && !state_.calls.empty() ? state_.now + *review_in : Seconds::infinite();
}

void Simulation::carry_out(const DispatchOrder& order) {
  require_of_order(is_available(order.unit), "dispatches a unit that is not available");
  require_of_order(is_waiting(order.call), "dispatches to a call that is not waiting");
  Unit& unit = state_.units[order.unit];
  const Call& call = state_.calls[order.call];
  const CallType& type = system_.call_types[call.type];
  require_of_order(type.is_served_by(unit.type), "sends a unit that may not serve the call");
  require_of_order(order.hospital ? std::find(type.hospitals.begin(), type.hospitals.end(),
                                              *order.hospital) != type.hospitals.end()
                                  : type.transport_probability <= 0,
                   "names no hospital that takes the call");

  const std::size_t number = numbers_[order.call].value();
  const std::size_t waiting = scenario_->calls.size();
  Course& course = courses_[order.unit];
  course.draws = number < waiting ? scenario_->calls[CallIndex(number)]
                                  : scenario_->arrivals[number - waiting].draws;
  unit.job = {call.type, call.location, order.hospital};
  unit.turns_out = unit.status == UnitStatus::kAtStation;
  begin_leg(order.unit, UnitStatus::kToScene, state_.now);
  releases_[order.unit] = release_of(system_, unit, course.draws, state_.now).time;

  Outcome& outcome = outcomes_[numbers_[order.call]];
  outcome.unit = order.unit;
  outcome.dispatched = state_.now;
  outcome.reached = course.leg.end;
  outcome.released = releases_[order.unit];
  outcome.cost = type.cost(unit.type, outcome.response());
}

void Simulation::carry_out(const QueueOrder& order) const {
  require_of_order(is_waiting(order.call), "queues a call that is not waiting");
}

void Simulation::carry_out(const StationOrder& order) {
  require_of_order(is_available(order.unit), "moves a unit that is not available");
  require_of_order(order.station.value() < system_.stations.size(), "names no station");
  Unit& unit = state_.units[order.unit];
  if (unit.has_station() && unit.station == order.station) return;
  if (const std::optional<std::size_t>& capacity = system_.stations[order.station].capacity) {
    const auto there = std::count_if(
        state_.units.begin(), state_.units.end(),
        [&](const Unit& other) { return other.has_station() && other.station == order.station; });
    require_of_order(static_cast<std::size_t>(there) < *capacity, "overfills a station");
  }
  unit.station = order.station;
  begin_leg(order.unit, UnitStatus::kToStation, state_.now);
}

bool Simulation::is_waiting(CallIndex call) const {
  return call.value() < numbers_.size() && !outcomes_[numbers_[call]].unit;
}

bool Simulation::is_available(UnitIndex unit) const {
  return unit.value() < state_.units.size() && state_.units[unit].is_available();
}

void Simulation::drop_dispatched_calls() {
  CallIndex kept;
  for (const CallIndex call : state_.calls.indices()) {
    if (!is_waiting(call)) continue;
    if (kept != call) {
      state_.calls[kept] = std::move(state_.calls[call]);
      numbers_[kept] = numbers_[call];
    }
    ++kept;
  }
  state_.calls.resize(kept.value());
  numbers_.resize(kept.value());
}

IndexedVector<CallNumber, Outcome> play_out(const System& system, const State& state,
                                            const Scenario& scenario, Policy& policy) {
  Simulation simulation(system);
  simulation.start(state, scenario);
  simulation.apply(policy.decide(simulation.state(), {}));
  while (simulation.advance()) simulation.apply(policy.decide(simulation.state(), {}));
  return simulation.outcomes();
}

}  // namespace sortie
