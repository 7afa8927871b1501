#include "model/diversion.hpp"

#include <algorithm>
#include <functional>

#include "model/hospitals.hpp"
#include "model/job.hpp"
#include "model/waiting.hpp"

namespace sortie {
namespace {

// Each is weighed against every waiting call and every available unit, with no look at the clock.
constexpr std::size_t kMostRecallable = 200;

// No call loses its unit for a first response that would come after the ambulance.
bool is_in_time(const Guards& guards, const Plan& plan, const Unit& unit, const Call& call) {
  const System& system = plan.system();
  const State& state = plan.state();
  constexpr Seconds kLeastLead{30};
  const Seconds arrival = expected_arrival(system, unit, call, state.now);

  return state.now < unit.duty.shift_end && system.travel.has_route(unit.position, call.location) &&
         state.now + arrival + kLeastLead <
             transporter_arrival(system, state, call).value_or(Seconds::infinite()) &&
         arrival <= latest_arrival(guards, plan, call);
}

}  // namespace

std::vector<UnitIndex> recallable_units(const Plan& plan) {
  std::vector<UnitIndex> units;
  if (!plan.system().diversion) return units;
  for (const UnitIndex unit : plan.state().units.indices()) {
    if (may_recall(plan.system(), plan.state().units[unit])) units.push_back(unit);
    if (units.size() == kMostRecallable) break;
  }
  return units;
}

bool may_divert(const Guards& guards, const Plan& plan, UnitIndex unit, CallIndex call) {
  const System& system = plan.system();
  const Unit& sent = plan.state().units[unit];
  const Call& served = plan.state().calls[call];
  return may_recall(system, sent) &&
         system.call_types[served.type].weight() > system.call_types[sent.job.type].weight() &&
         may_serve(system, sent, served) && !plan.is_wanted_for_transport(unit, call) &&
         is_in_time(guards, plan, sent, served);
}

DispatchOrder diversion(const Plan& plan, UnitIndex unit, CallIndex call) {
  const Call& served = plan.state().calls[call];
  return {unit, call, usual_hospital(plan.system(), plan.state(), served.type, served.location),
          unit};
}

Cost handicapped_cost(const Plan& plan, UnitIndex unit, CallIndex call) {
  const System& system = plan.system();
  const Unit& sent = plan.state().units[unit];
  const Call& served = plan.state().calls[call];
  return system.call_types[served.type].cost(
      sent.type,
      expected_arrival(system, sent, served, plan.state().now) + system.diversion.value().min_gain);
}

std::vector<Swap> swaps_for(const Guards& guards, const Plan& plan, UnitIndex unit,
                            std::span<const UnitIndex> recallable) {
  const System& system = plan.system();
  const State& state = plan.state();
  const Unit& relief = state.units[unit];
  std::vector<Swap> swaps;
  for (const UnitIndex other : recallable) {
    const Unit& on_way = state.units[other];
    if (!may_recall(system, on_way)) continue;
    const Call& call = on_way.job.call.value();
    if (!may_serve(system, relief, call)) continue;
    const CallType& type = system.call_types[call.type];
    const Seconds theirs = expected_arrival(system, on_way, call, state.now);
    const Seconds own = expected_arrival(system, relief, call, state.now);
    const bool is_unfit = !type.is_served_by(on_way.type);
    const Seconds gain = is_unfit ? Seconds::infinite() : theirs - own;
    if (gain <= Seconds{} || gain < system.diversion.value().min_gain) continue;
    // No real saving matches that of a call which would otherwise not be served.
    constexpr Cost kUnserved{1e12};
    const Cost saving =
        (is_unfit ? kUnserved : type.cost(on_way.type, theirs)) - type.cost(relief.type, own);
    if (saving <= Cost{} || !is_in_time(guards, plan, relief, call)) continue;
    const bool is_due =
        is_unfit || (type.cost.is_suited(relief.type) && gain > guards.of(call.type).max_detour);
    swaps.push_back({{unit, CallIndex(state.calls.size()),
                      usual_hospital(system, state, call.type, call.location), other},
                     gain,
                     saving,
                     is_due});
    // The crew that is relieved may have been given a farther hospital for a reason.
    if (const std::optional<HospitalIndex>& planned = on_way.job.hospital;
        planned && std::ranges::count(hospital_options(system, state, call.type, call.location),
                                      *planned) > 0) {
      swaps.back().order.hospital = planned;
    }
  }
  std::ranges::stable_sort(swaps, std::greater<>(), &Swap::saving);
  return swaps;
}

}  // namespace sortie
