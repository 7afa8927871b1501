#include "sim/simulation.hpp"

#include <algorithm>
#include <string>

#include "model/crews.hpp"
#include "model/diversion.hpp"

namespace sortie {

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
  if (has_crews_) {
    shifts_.start(state);
    // A break may fall due before the first call.
    review_ = state.now;
  }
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
    // Crews must rest and go home though no call is to come.
    const bool is_still = change > state_.now + 4 * kWeek && !(has_crews_ && review_ < until);
    const bool is_review_next = review_ < change && next_review(is_still) < change;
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
    unit.position = system_.travel.position(phase.from, phase.to,
                                            (time - phase.start) / (phase.end - phase.start));
  }
}

void Simulation::move_to(Seconds time) {
  state_.now = time;
  for (const UnitIndex index : state_.units.indices()) {
    // Most units stand still, and a roll-out does this at every event.
    if (courses_[index].phase.end <= time || state_.units[index].is_driving())
      move_unit(index, time);
  }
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
                                     .plan = need.plan,
                                     .time_to_dispatch = need.time_to_dispatch},
                                    need.draws, need.is_further_need);
    if (!can_serve_[need.type]) continue;
    numbers_.add(number);
    state_.calls.add(
        {id, need.type, need.location, need.received - need.time_to_dispatch, need.plan});
    ++event.needs;
  } while (arrived_ < arrivals.size() && arrivals[arrived_].is_further_need);
  if (event.needs == 0) return false;
  move_to(outcomes_.back().received);
  last_change_ = state_.now;
  state_.event = event;
  return true;
}

}  // namespace sortie
