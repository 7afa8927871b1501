#include "model/diversion.hpp"

#include <algorithm>
#include <functional>

#include "base/stable_sort.hpp"
#include "model/hospitals.hpp"
#include "model/job.hpp"
#include "model/response_cost.hpp"
#include "model/waiting.hpp"

namespace sortie {
namespace {

// Each is weighed against every waiting call and every available unit, with no look at the clock.
constexpr std::size_t kMostRecallable = 200;

// By the guard on detours. And no call loses its unit for a first response that would not be first.
Seconds latest_worth_a_recall(const Guards& guards, const Plan& plan, const Call& call) {
  constexpr Seconds kLeastLead{30};
  const State& state = plan.state();
  const Seconds transporter =
      transporter_arrival(plan.system(), state, call).value_or(Seconds::infinite());
  return std::min(latest_arrival(guards, plan, call), transporter - state.now - kLeastLead);
}

bool can_go(const Plan& plan, const Unit& unit, const Call& call) {
  return plan.state().now < unit.duty.shift_end && may_serve(plan.system(), unit, call) &&
         plan.system().travel.has_route(unit.position, call.location);
}

// The crew that is relieved may have been given a farther hospital for a reason.
std::optional<HospitalIndex> hospital_after_swap(const System& system, const State& state,
                                                 const Job& job) {
  if (job.hospital &&
      std::ranges::count(hospital_options(system, state, job.type, job.scene), *job.hospital) > 0)
    return job.hospital;
  return usual_hospital(system, state, job.type, job.scene);
}

void add_swaps_with(const Guards& guards, const Plan& plan, std::span<const UnitIndex> units,
                    UnitIndex other, std::vector<Swap>& swaps) {
  // No real saving matches that of a call which would otherwise not be served.
  constexpr Cost kUnserved{1e12};
  const System& system = plan.system();
  const State& state = plan.state();
  const Unit& on_way = state.units[other];
  const Call& call = on_way.job.call.value();
  const CallType& type = system.call_types[call.type];
  const Seconds theirs = expected_arrival(system, on_way, call, state.now);
  const bool is_unfit = !type.is_served_by(on_way.type);
  const Cost present = is_unfit ? kUnserved : cost_from_now(system, call, state.now, on_way);
  // Both take longer to find than most units do to rule out.
  std::optional<Seconds> latest;
  std::optional<HospitalIndex> hospital;
  for (const UnitIndex unit : units) {
    const Unit& relief = state.units[unit];
    const Seconds own = expected_arrival(system, relief, call, state.now);
    const Seconds gain = is_unfit ? Seconds::infinite() : theirs - own;
    if (gain <= Seconds{} || gain < system.diversion.value().min_gain ||
        !can_go(plan, relief, call))
      continue;
    const Cost saving = present - cost_from_now(system, call, state.now, relief);
    if (saving <= Cost{}) continue;
    if (!latest) {
      latest = latest_worth_a_recall(guards, plan, call);
      hospital = hospital_after_swap(system, state, on_way.job);
    }
    if (own > *latest) continue;
    const bool is_due =
        is_unfit || (type.cost.is_suited(relief.type) && gain > guards.of(call.type).max_detour);
    swaps.push_back({{unit, CallIndex(state.calls.size()), hospital, other}, gain, saving, is_due});
  }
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
         can_go(plan, sent, served) && !plan.is_wanted_for_transport(unit, call) &&
         expected_arrival(system, sent, served, plan.state().now) <=
             latest_worth_a_recall(guards, plan, served);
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
  return cost_from_now(system, served, plan.state().now, sent, system.diversion.value().min_gain);
}

std::vector<Swap> swaps_for(const Guards& guards, const Plan& plan,
                            std::span<const UnitIndex> units,
                            std::span<const UnitIndex> recallable) {
  std::vector<Swap> swaps;
  for (const UnitIndex other : recallable) {
    if (may_recall(plan.system(), plan.state().units[other]))
      add_swaps_with(guards, plan, units, other, swaps);
  }
  stably_sort(swaps, std::greater<>(), &Swap::saving);
  return swaps;
}

}  // namespace sortie
