#include "rules/round.hpp"

#include <algorithm>

#include "base/stable_sort.hpp"
#include "model/crews.hpp"
#include "model/hospitals.hpp"
#include "model/waiting.hpp"

namespace sortie {

void Round::begin(const State& state, const PairFilter& filter) {
  plan_.reset(state);
  filter_ = &filter;
  given_calls_ = state.calls.size();
  final_orders_ = 0;
  steps_ = 0;
  is_cut_short_ = false;
  has_crews_ = false;
  list_available();
}

void Round::list_available() {
  const State& state = plan_.state();

  // A roll-out does this at every event, and appending would take several times as long.
  available_.resize(state.units.size());
  auto end = available_.begin();
  for (const UnitIndex unit : state.units.indices()) {
    if (state.units[unit].has_hours()) [[unlikely]]
      has_crews_ = true;
    if (state.units[unit].is_available()) *end++ = unit;
  }
  available_.erase(end, available_.end());
  if (final_orders_ > 0)
    std::erase_if(available_, [&](UnitIndex unit) { return !plan_.is_idle(unit); });
}

bool Round::is_final(UnitIndex unit) const {
  return plan_.order_for(unit) < plan_.orders().data() + final_orders_;
}

bool Round::fits_crew_and_plan(UnitIndex unit, CallIndex call) const {
  return !has_attended(state().units[unit], state().calls[call]) &&
         has_time_for(unit, call, state().now) && !plan_.is_wanted_for_transport(unit, call);
}

bool Round::has_time_for(UnitIndex unit, CallIndex call, Seconds time) const {
  const Call& served = state().calls[call];
  const bool is_pressing = is_urgent_[served.type] || is_overdue(system(), served, state().now);
  return time + (is_pressing ? Seconds{} : kOnlyUrgentCalls) < state().units[unit].duty.shift_end;
}

void Round::reassign(const DispatchOrder& order) {
  plan_.add(order);
  final_orders_ = plan_.orders().size();
  list_available();
}

void Round::dispatch(UnitIndex unit, CallIndex call) {
  const Call& served = state().calls[call];
  plan_.add(
      DispatchOrder{unit, call, usual_hospital(system(), state(), served.type, served.location)});
  std::erase(available_, unit);
}

// Each change gets a unit to a call sooner, so this ends.
void Round::meet_guards() {
  if (guards_.calls.empty() && !has_crews_) return;
  serve_heaviest_first();
  do {
    end_detours();
    // An overdue call may be able to use a unit that the rule had sent elsewhere.
    for (const CallIndex call : state().calls.indices()) {
      if (plan_.is_waiting(call) && is_overdue(system(), state().calls[call], state().now))
        send_soonest_unit(call);
    }
  } while (end_holds());
}

// Gives the rule's dispatches again, heaviest first, so that a call which may not wait gets a unit
// before any lighter call does.
void Round::serve_heaviest_first() {
  const State& given = state();
  std::vector<std::pair<CallIndex, std::optional<UnitIndex>>> choices;
  bool holds_guarded_call = false;
  for (const CallIndex call : given.calls.indices()) {
    const std::optional<UnitIndex> unit = plan_.unit_for(call);
    if (unit && is_final(*unit)) continue;
    choices.emplace_back(call, unit);
    holds_guarded_call |= plan_.is_waiting(call) && guards_.of(given.calls[call].type).limits_hold;
  }
  if (!holds_guarded_call) return;
  std::ranges::sort(choices, {},
                    [&](const auto& choice) { return priority_of(system(), given, choice.first); });
  plan_.cut_back(final_orders_);
  list_available();
  std::optional<double> level;
  for (const auto& [call, unit] : choices) {
    if (!is_overdue(system(), given.calls[call], given.now)) {
      const double weight = system().call_types[given.calls[call].type].weight();
      if (level && weight < *level) end_holds(level);
      level = weight;
    }
    if (unit) !plan_.call_for(*unit) ? dispatch(*unit, call) : send_soonest_unit(call);
  }
}

void Round::send_soonest_unit(CallIndex call) {
  const auto arrival = [&](UnitIndex unit) {
    return plan_.can_send(unit, call) ? travel(unit, call) : Seconds::infinite();
  };
  if (const std::optional<UnitIndex> unit = least_by(state().units.indices(), arrival))
    dispatch(*unit, call);
}

// A unit that is spared may in turn be much nearer to another call.
void Round::end_detours() {
  for (bool changed = true; std::exchange(changed, false);) {
    for (const CallIndex call : state().calls.indices()) {
      const std::optional<UnitIndex> sent = plan_.unit_for(call);
      const Seconds detour = guards_.of(state().calls[call].type).max_detour;
      if (!sent || detour == Seconds::infinite() || is_final(*sent)) continue;
      const std::optional<Spare> spare = soonest_spare(plan_, call);
      if (!spare || travel(*sent, call) <= spare->arrives_in + detour) continue;
      plan_.reassign(*sent, spare->unit);
      std::erase(available_, spare->unit);
      if (plan_.is_idle(*sent))
        available_.insert(std::ranges::lower_bound(available_, *sent), *sent);
      changed = true;
    }
  }
}

// Returns whether it sent any unit.
bool Round::end_holds(std::optional<double> weight) {
  const std::size_t given = plan_.orders().size();
  // Taking the oldest first would keep a fleet that is short of units on the road.
  std::vector<Wait> waits = guarded_waits(guards_, plan_, weight);
  stably_sort(waits, std::less(), [&](const Wait& wait) {
    return std::pair(-system().call_types[state().calls[wait.call].type].weight(),
                     wait.spare.arrives_in);
  });
  for (const Wait& wait : waits) {
    if (wait.is_justified()) continue;
    if (const std::optional<Spare> spare = soonest_spare(plan_, wait.call))
      dispatch(spare->unit, wait.call);
  }
  return plan_.orders().size() > given;
}

void Round::queue_new_calls() {
  const auto queue = [&](std::size_t first, std::size_t end) {
    for (CallIndex call(first); call.value() < end; ++call) {
      if (plan_.is_waiting(call)) plan_.add(QueueOrder{call});
    }
  };
  if (const auto* event = std::get_if<CallEvent>(&state().event))
    queue(event->call.value(), event->call.value() + event->needs);
  queue(given_calls_, state().calls.size());
}

}  // namespace sortie
