#include "sim/simulation.hpp"

#include <algorithm>
#include <stdexcept>
#include <string>
#include "model/crews.hpp"
#include "model/diversion.hpp"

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
  draws_.clear();
  calls_named_ = state.calls.size();
  for (const CallIndex index : state.calls.indices()) {
    const Call& call = state.calls[index];
    const bool is_further =
        call.plan && index > CallIndex{} && state.calls[CallIndex(index.value() - 1)].id == call.id;
    numbers_.add(enrol({.type = call.type,
                        .location = call.location,
                        .received = call.received,
                        .plan = call.plan},
                       scenario.calls[index], is_further));
  }
  can_serve_.clear();
  for (const CallType& type : system_.call_types) {
    can_serve_.add(std::any_of(state.units.begin(), state.units.end(),
                               [&](const Unit& unit) { return type.is_served_by(unit.type); }));
  }
  has_crews_ = has_crew_hours(state);
  if (has_crews_) shifts_.start(state);
  courses_.resize(state.units.size());
  releases_.assign(state.units.size(), Seconds::infinite());
  for (const UnitIndex index : state.units.indices()) {
    courses_[index].return_pace = scenario.units[index].return_pace;
    courses_[index].call.reset();
    state_.units[index].has_job() ? begin_job(index, scenario.units[index])
                                  : begin_idling(index, state.now);
    if (!may_recall(system_, state.units[index])) continue;
    const Call& call = state.units[index].job.call.value();
    note_dispatch(index,
                  enrol({.type = call.type, .location = call.location, .received = call.received},
                        scenario.units[index], false));
  }
}

CallNumber Simulation::enrol(const Outcome& outcome, const Draws& draws, bool is_further_need) {
  const CallNumber first =
      is_further_need ? outcomes_.back().first_need : CallNumber(outcomes_.size());
  draws_.add(&draws);
  const CallNumber number = outcomes_.add(outcome);
  outcomes_[number].first_need = first;
  return number;
}

bool Simulation::advance(Seconds until) {
  const std::vector<FutureCall>& arrivals = scenario_->arrivals;
  while (has_more(until)) {
    const Seconds arrival =
        arrived_ < arrivals.size() ? arrivals[arrived_].received : Seconds::infinite();
    const auto first = std::min_element(releases_.begin(), releases_.end());
    const Seconds freed = first == releases_.end() ? Seconds::infinite() : *first;
    const Seconds change = std::min(arrival, freed);
    const bool is_review_next =
        review_ < change && next_review(change > state_.now + 4 * kWeek) < change;
    Seconds next = is_review_next ? review_ : change;
    const std::optional<UnitIndex> leaving = has_crews_ ? first_to_leave(next) : std::nullopt;
    if (leaving) next = end_of_shift(*leaving);
    // A roster goes round for ever, so a call that no crew takes in a week never will be.
    if (has_crews_ && arrived_ == arrivals.size() &&
        next > std::max(until, last_change_) + kWeek + kDay)
      return false;
    if (has_queues_ && admit_next(next)) continue;
    if (leaving || is_review_next) {
      move_to(next);
      state_.event = ReviewEvent{};
    } else if (change == Seconds::infinite()) {
      return false;
    } else if (freed <= arrival) {
      release(UnitIndex(static_cast<std::size_t>(first - releases_.begin())));
    } else if (!receive_next()) {
      continue;
    }
    if (has_crews_) change_crews_now();
    review_ = Seconds::infinite();
    if (has_queues_) queues_.report(state_);
    return true;
  }
  return false;
}

bool Simulation::has_more(Seconds until) const {
  if (arrived_ < scenario_->arrivals.size()) return true;
  if (!has_crews_) return !state_.calls.empty() || frees_a_unit_before(until);
  return !state_.calls.empty() || state_.now < until || shifts_.is_behind(until);
}

// When a crew will go off duty unless it is given another order: at home, and with its shift over.
Seconds Simulation::end_of_shift(UnitIndex index) const {
  const Unit& unit = state_.units[index];
  if (!unit.is_available() || (unit.home && !(unit.has_station() && unit.station == unit.home)))
    return Seconds::infinite();
  const bool is_on_way = unit.home && unit.status == UnitStatus::kToStation;
  return std::max(unit.duty.shift_end, is_on_way ? courses_[index].phase.end : state_.now);
}

std::optional<UnitIndex> Simulation::first_to_leave(Seconds by) const {
  const std::optional<UnitIndex> first =
      least_by(state_.units.indices(), [&](UnitIndex unit) { return end_of_shift(unit); });
  return first && end_of_shift(*first) <= by ? first : std::nullopt;
}

void Simulation::end_shift(UnitIndex index) {
  Unit& unit = state_.units[index];
  if (!unit.has_station()) unit.station = system_.nearest_station(unit.position);
  shifts_.end_shift(index, state_.now, unit);
  begin_idling(index, state_.now);
}

// So that no state shows a rest that is over, and crews that change together raise one event.
void Simulation::change_crews_now() {
  for (const UnitIndex index : state_.units.indices()) {
    if (state_.units[index].is_resting() && releases_[index] <= state_.now) end_rest(index);
    const auto* freed = std::get_if<UnitFreeEvent>(&state_.event);
    if (end_of_shift(index) > state_.now) continue;
    if (freed != nullptr && freed->unit == index) state_.event = ReviewEvent{};
    end_shift(index);
  }
}

void Simulation::end_rest(UnitIndex index) {
  releases_[index] = Seconds::infinite();
  Unit& unit = state_.units[index];
  if (unit.status == UnitStatus::kOffDuty) {
    shifts_.begin_shift(index, state_.now, unit);
  } else {
    unit.status = UnitStatus::kAtStation;
    unit.since = state_.now;
    unit.duty.meal.reset();
  }
  begin_idling(index, state_.now);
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
  if (!course.call) return true;
  Outcome& outcome = outcomes_[*course.call];
  outcome.released = releases_[*next];
  if (const std::optional<HospitalIndex> hospital = state_.units[*next].job.hospital)
    outcome.admission = {*hospital, outcome.reached + draws_[*course.call]->scene, time};
  return true;
}

void Simulation::finish() {
  while (has_queues_ && admit_next(Seconds::infinite())) {
  }
  for (const UnitIndex index : state_.units.indices()) {
    if (!state_.units[index].has_job()) continue;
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
  if (unit.is_resting()) releases_[index] = expected_release(system_, state_, unit).time;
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
  state_.event = ReviewEvent{};
  if (state_.units[index].is_resting()) return;
  releases_[index] = Seconds::infinite();
  last_change_ = state_.now;
  state_.units[index].status = UnitStatus::kFree;
  state_.units[index].since = state_.now;
  state_.units[index].turns_out = false;
  begin_idling(index, state_.now);
  state_.event = UnitFreeEvent{index};
}

bool Simulation::receive_next() {
  const std::vector<FutureCall>& arrivals = scenario_->arrivals;
  const std::string id = 'C' + std::to_string(++calls_named_);
  CallEvent event{CallIndex(state_.calls.size()), 0};
  do {
    const FutureCall& need = arrivals[arrived_++];
    const CallNumber number = enrol({.type = need.type,
                                     .location = need.location,
                                     .received = need.received,
                                     .plan = need.plan},
                                    need.draws, need.is_further_need);
    if (!can_serve_[need.type]) continue;
    numbers_.add(number);
    state_.calls.add({id, need.type, need.location, need.received, need.plan});
    ++event.needs;
  } while (arrived_ < arrivals.size() && arrivals[arrived_].is_further_need);
  if (event.needs == 0) return false;
  move_to(state_.calls.back().received);
  last_change_ = state_.now;
  state_.event = event;
  return true;
}

void Simulation::apply(std::span<const Order> orders, std::optional<Seconds> review_in) {
  plan_.reset(state_);
  for (const Order& order : orders) carry_out(order);
  drop_dispatched_calls();
  // Indices have shifted, and the event has had its answer.
  state_.event = ReviewEvent{};
  require_of_order(!review_in || *review_in > Seconds{}, "asks for a review with no delay");
  review_ = review_in && (has_crews_ || !state_.calls.empty()) ? state_.now + *review_in
                                                               : Seconds::infinite();
}

void Simulation::carry_out(const Order& order) {
  const char* objection = plan_.objection(order);
  require_of_order(objection == nullptr, objection);
  if (const std::optional<UnitIndex> recalled = recalled_by(order))
    take_off_call(std::get<DispatchOrder>(order), *recalled);
  plan_.add(order);
  const std::optional<UnitIndex> index = unit_of(order);
  if (!index) return;
  const Unit& unit = state_.units[*index];
  const std::optional<CallIndex> call = call_of(order);
  const auto* move = std::get_if<StationOrder>(&order);
  if (move != nullptr && unit.has_station() && unit.station == move->station) return;
  if (unit.status == UnitStatus::kOnBreak) shifts_.note_interruption(*index);
  if (std::holds_alternative<BreakOrder>(order)) shifts_.note_break(*index, state_.now);
  give_order(system_, order, state_);
  if (!call) return begin_idling(*index, state_.now);

  const CallNumber number = numbers_[*call];
  begin_job(*index, *draws_[number]);
  note_dispatch(*index, number);
  if (outcomes_[number].plan) keep_first_responders(outcomes_[number].first_need);
}

void Simulation::note_dispatch(UnitIndex index, CallNumber number) {
  courses_[index].call = number;
  Outcome& outcome = outcomes_[number];
  outcome.unit = index;
  outcome.dispatched = state_.now;
  outcome.reached = courses_[index].phase.end;
  outcome.released = releases_[index];
  outcome.cost =
      system_.call_types[outcome.type].cost.as_sent(state_.units[index].type, outcome.response());
}

void Simulation::take_off_call(const DispatchOrder& order, UnitIndex index) {
  const CallNumber number = courses_[index].call.value();
  Outcome& outcome = outcomes_[number];
  outcome.lost_unit = {index, outcome.dispatched, state_.now, outcome.cost, order.swaps()};
  outcome.unit.reset();
  recall(state_, index);
  numbers_.add(number);
  releases_[index] = Seconds::infinite();
  // A unit that is diverted goes straight on to its next job.
  if (order.swaps()) begin_idling(index, state_.now);
  if (outcome.plan) keep_first_responders(outcome.first_need);
}

// Sets how long they stay, now that a unit has been sent to their call or taken off it.
void Simulation::keep_first_responders(CallNumber first_need) {
  std::optional<Seconds> relieved;
  CallNumber end = first_need;
  for (; end.value() < outcomes_.size() && outcomes_[end].first_need == first_need; ++end) {
    const Outcome& need = outcomes_[end];
    if (!system_.call_types[need.type].transports() || !can_serve_[need.type]) continue;
    relieved = std::min(relieved.value_or(Seconds::infinite()),
                        need.unit ? need.reached : Seconds::infinite());
  }
  for (CallNumber number = first_need; relieved && number < end; ++number) {
    Outcome& need = outcomes_[number];
    if (!need.unit || system_.call_types[need.type].transports() || need.released < state_.now ||
        courses_[*need.unit].call != number || state_.units[*need.unit].is_available()) {
      continue;
    }
    need.released = std::max({state_.now, need.reached + draws_[number]->scene,
                              std::min(*relieved, need.reached + kLongestStay)});
    releases_[*need.unit] = need.released;
    Course& course = courses_[*need.unit];
    (course.later.empty() ? course.phase : course.later.front()).end = need.released;
    if (legs_ == nullptr || !course.later.empty()) continue;
    std::find_if(legs_->rbegin(), legs_->rend(), [&](const Leg& leg) {
      return leg.unit == need.unit;
    })->end = need.released;
  }
}

// A need is given up once every unit that may fill it has filled another.
bool Simulation::can_be_served(const Call& call) const {
  return call.attended_by.empty() || std::ranges::any_of(state_.units, [&](const Unit& unit) {
           return may_serve(system_, unit, call);
         });
}

void Simulation::drop_dispatched_calls() {
  CallIndex kept;
  for (const CallIndex call : state_.calls.indices()) {
    if (!plan_.is_waiting(call) || !can_be_served(state_.calls[call])) continue;
    if (kept != call) {
      state_.calls[kept] = std::move(state_.calls[call]);
      numbers_[kept] = numbers_[call];
    }
    // A call that has lost its unit goes back to its place.
    for (CallIndex i = kept; i > CallIndex{}; i = CallIndex(i.value() - 1)) {
      const CallIndex before(i.value() - 1);
      if (numbers_[before] < numbers_[i]) break;
      std::swap(numbers_[before], numbers_[i]);
      std::swap(state_.calls[before], state_.calls[i]);
    }
    ++kept;
  }
  state_.calls.resize(kept.value());
  numbers_.resize(kept.value());
}

}  // namespace sortie
