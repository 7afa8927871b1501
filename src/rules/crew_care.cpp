#include "rules/crew_care.hpp"

#include <algorithm>

#include "base/stable_sort.hpp"
#include "model/crews.hpp"
#include "model/hospitals.hpp"
#include "model/waiting.hpp"

namespace sortie {

void interrupt_breaks(Round& round) {
  constexpr Seconds kLeastGain{60};
  const System& system = round.system();
  const State& state = round.state();
  std::vector<CallIndex> calls;
  for (const CallIndex call : state.calls.indices()) {
    if (system.call_types[state.calls[call].type].interrupts_break && round.plan().is_waiting(call))
      calls.push_back(call);
  }
  std::ranges::sort(calls, {}, [&](CallIndex call) { return priority_of(system, state, call); });
  IndexedVector<UnitIndex, bool> is_taken(state.units.size(), false);
  for (const CallIndex call : calls) {
    const Call& served = state.calls[call];
    const Seconds latest = latest_arrival(round.guards(), round.plan(), served);
    const std::optional<UnitIndex> best = least_by(state.units.indices(), [&](UnitIndex index) {
      if (is_taken[index] || !round.plan().can_send(index, call) || !round.allows(index, call))
        return Cost::infinite();
      const Unit& unit = state.units[index];
      const Seconds arrival = round.travel(index, call);
      if (arrival > latest) return Cost::infinite();
      return system.call_types[served.type].cost(
          unit.type, arrival + (unit.is_resting() ? kLeastGain : Seconds{}));
    });
    if (!best) continue;
    is_taken[*best] = true;
    if (state.units[*best].is_resting())
      round.reassign({*best, call, usual_hospital(system, state, served.type, served.location)});
  }
}

void bring_crews_home(Round& round) {
  for (const UnitIndex unit : round.available()) {
    for (const StationOrder& order : homecoming(round.guards(), round.plan(), unit))
      round.send_to_station(order.unit, order.station);
  }
}

std::vector<UnitIndex> usual_breaks(const Plan& plan) {
  const State& state = plan.state();
  std::vector<UnitIndex> units;
  for (const UnitIndex unit : state.units.indices()) {
    if (can_rest_now(plan, unit)) units.push_back(unit);
  }
  if (units.empty()) return units;
  const auto until = [&](UnitIndex unit) { return state.units[unit].duty.meal.value().until; };
  stably_sort(units, std::less(), until);
  BreakCount count(plan);
  std::erase_if(units, [&](UnitIndex unit) {
    const bool rests =
        count.resting < count.most &&
        (kCrewsForOneBreak * count.resting < count.on_duty || until(unit) - state.now <= kHour);
    count.resting += rests ? 1 : 0;
    return !rests;
  });
  return units;
}

}  // namespace sortie
