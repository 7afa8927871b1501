#include "sim/simulation.hpp"

#include <algorithm>
#include <stdexcept>
#include <string>

namespace sortie {
namespace {

void require_of_order(bool holds, const char* fault) {
  if (!holds) throw std::logic_error(std::string("a policy gave an order that ") + fault);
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
    courses_[index].return_pace = scenario.units[index].return_pace;
    courses_[index].call.reset();
    state_.units[index].is_busy() ? begin_job(index, scenario.units[index])
                                  : begin_idling(index, state.now);
  }
}

bool Simulation::advance(Seconds until) {
  const std::vector<FutureCall>& arrivals = scenario_->arrivals;
  while (arrived_ < arrivals.size() || !state_.calls.empty() || frees_a_unit_before(until)) {
    const Seconds arrival =
        arrived_ < arrivals.size() ? arrivals[arrived_].received : Seconds::infinite();
    const auto first = std::min_element(releases_.begin(), releases_.end());
    const Seconds freed = first == releases_.end() ? Seconds::infinite() : *first;
    const Seconds change = std::min(arrival, freed);
    const bool is_review_next =
        review_ < change && next_review(change == Seconds::infinite()) < change;
    if (has_queues_ && admit_next(is_review_next ? review_ : change)) continue;
    if (is_review_next) {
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
    if (has_queues_) queues_.report(state_);
    return true;
  }
  return false;
}

bool Simulation::frees_a_unit_before(Seconds time) const {
  return time > state_.now &&
         std::ranges::any_of(releases_, [&](Seconds release) { return release < time; });
}

// A review is pointless while every unit is busy. And a policy that has held calls for a day, with
// every unit idle and no call to come, would hold them for ever.
Seconds Simulation::next_review(bool world_is_still) const {
  if (world_is_still && review_ > last_change_ + kDay) return Seconds::infinite();
  const bool any_available =
      std::find(releases_.begin(), releases_.end(), Seconds::infinite()) != releases_.end();
  return any_available ? review_ : Seconds::infinite();
}

// A handover's length is settled only as it begins, by the units that are there then. Returns
// whether any began by that time.
bool Simulation::admit_next(Seconds by) {
  const auto arrival = [&](UnitIndex unit) {
    const std::vector<Phase>& later = courses_[unit].later;
    const bool is_bound = !later.empty() && later.front().status == UnitStatus::kAtHospital;
    return is_bound ? later.front().start : Seconds::infinite();
  };
  const std::optional<UnitIndex> next = least_by(courses_.indices(), arrival);
  if (!next || arrival(*next) > by) return false;
  const Seconds time = arrival(*next);
  state_.now = time;
  // Another unit that arrives at this very moment must still get its own turn.
  for (const UnitIndex unit : courses_.indices()) {
    if (unit == *next || arrival(unit) > time) move_unit(unit, time);
  }
  queues_.report(state_, next);
  const Course& course = courses_[*next];
  begin_job(*next, {.return_pace = course.return_pace, .handover = course.handover});
  if (course.call) outcomes_[*course.call].released = releases_[*next];
  return true;
}

void Simulation::finish() {
  while (has_queues_ && admit_next(Seconds::infinite())) {
  }
  for (const UnitIndex index : state_.units.indices()) {
    if (state_.units[index].is_available()) continue;
    move_unit(index, releases_[index]);
    state_.units[index].status = UnitStatus::kFree;
    begin_idling(index, releases_[index]);
  }
}

// The unit's status may have begun earlier.
void Simulation::begin_job(UnitIndex index, const Draws& draws) {
  Course& course = courses_[index];
  course.later.clear();
  course.return_pace = draws.return_pace;
  course.handover = draws.handover;
  releases_[index] = release_of(system_, state_, state_.units[index], draws, &course.later).time;
  std::ranges::reverse(course.later);
  enter(index, course.later.back());
  course.later.pop_back();
}

void Simulation::begin_idling(UnitIndex index, Seconds start) {
  const Unit& unit = state_.units[index];
  Course& course = courses_[index];
  Phase phase{unit.status, start, Seconds::infinite(), unit.position, unit.position};
  course.later.clear();
  if (unit.status == UnitStatus::kToStation) {
    phase.to = system_.stations[unit.station].location;
    phase.end = start + system_.travel.free_flow(phase.from, phase.to) *
                            (course.return_pace * system_.travel.traffic.slowness(start));
    course.later.push_back(
        {UnitStatus::kAtStation, phase.end, Seconds::infinite(), phase.to, phase.to});
  }
  enter(index, phase);
}

void Simulation::enter(UnitIndex index, const Phase& phase) {
  courses_[index].phase = phase;
  if (legs_ != nullptr) legs_->push_back({phase, index});
}

void Simulation::move_unit(UnitIndex index, Seconds time) {
  Unit& unit = state_.units[index];
  Course& course = courses_[index];
  const Phase& phase = course.phase;
  while (phase.end <= time) {
    unit.position = phase.to;
    if (course.later.empty()) return;  // Its own event will free it.
    enter(index, course.later.back());
    course.later.pop_back();
    unit.status = phase.status;
    unit.since = phase.start;
  }
  if (unit.is_driving()) {
    unit.position =
        Travel::position(phase.from, phase.to, (time - phase.start) / (phase.end - phase.start));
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
  state_.units[index].status = UnitStatus::kFree;
  state_.units[index].since = state_.now;
  begin_idling(index, state_.now);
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
  plan_.reset(state_);
  for (const Order& order : orders) carry_out(order);
  drop_dispatched_calls();
  // Indices have shifted, and the event has had its answer.
  state_.event = ReviewEvent{};
  require_of_order(!review_in || *review_in > Seconds{}, "asks for a review with no delay");
  review_ = review_in && !state_.calls.empty() ? state_.now + *review_in : Seconds::infinite();
}

void Simulation::carry_out(const Order& order) {
  const char* objection = plan_.objection(order);
  require_of_order(objection == nullptr, objection);
  plan_.add(order);
  const std::optional<UnitIndex> index = unit_of(order);
  if (!index) return;
  Unit& unit = state_.units[*index];
  const std::optional<CallIndex> call = call_of(order);
  if (!call && unit.has_station() && unit.station == std::get<StationOrder>(order).station) return;
  give_order(state_, order, unit);
  if (!call) return begin_idling(*index, state_.now);

  const std::size_t number = numbers_[*call].value();
  const std::size_t waiting = scenario_->calls.size();
  begin_job(*index, number < waiting ? scenario_->calls[CallIndex(number)]
                                     : scenario_->arrivals[number - waiting].draws);
  courses_[*index].call = numbers_[*call];
  Outcome& outcome = outcomes_[numbers_[*call]];
  outcome.unit = index;
  outcome.dispatched = state_.now;
  outcome.reached = courses_[*index].phase.end;
  outcome.released = releases_[*index];
  outcome.cost = system_.call_types[outcome.type].cost(unit.type, outcome.response());
}

void Simulation::drop_dispatched_calls() {
  CallIndex kept;
  for (const CallIndex call : state_.calls.indices()) {
    if (!plan_.is_waiting(call)) continue;
    if (kept != call) {
      state_.calls[kept] = std::move(state_.calls[call]);
      numbers_[kept] = numbers_[call];
    }
    ++kept;
  }
  state_.calls.resize(kept.value());
  numbers_.resize(kept.value());
}

}  // namespace sortie
