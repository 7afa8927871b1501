#include "model/waiting.hpp"

#include <algorithm>

#include "model/job.hpp"

namespace sortie {
namespace {

// When a busy unit will arrive is a guess, so no urgent call waits to gain less than this.
constexpr Seconds kLeastGainOfHold{30};

std::optional<Relief> justification(const Plan& plan, const Wait& wait,
                                    const std::vector<Wait>& earlier) {
  const System& system = plan.system();
  const State& state = plan.state();
  const Call& call = state.calls[wait.call];
  const CallType& type = system.call_types[call.type];
  const Seconds waited = state.now - call.received;
  if (waited >= kLongestUrgentHold || waited + wait.spare.arrives_in <= type.target)
    return std::nullopt;
  IndexedVector<UnitIndex, bool> is_promised(state.units.size(), false);
  for (const Wait& other : earlier) {
    if (other.relief) is_promised[other.relief->unit] = true;
  }
  const Cost suited = type.cost.least_mismatch();
  const std::optional<UnitIndex> soonest = least_by(state.units.indices(), [&](UnitIndex index) {
    const Unit& unit = state.units[index];
    // One that this very decision has sent out was not busy when it began.
    const bool is_just_sent = unit.status == UnitStatus::kToScene && unit.since >= state.now;
    if (!unit.is_busy() || is_just_sent || is_promised[index] ||
        type.cost.mismatches[unit.type] != suited)
      return Seconds::infinite();
    return relief_by(system, state, index, call).arrives_in;
  });
  if (!soonest) return std::nullopt;
  const Relief relief = relief_by(system, state, *soonest, call);
  if (relief.arrives_in + kLeastGainOfHold > wait.spare.arrives_in) return std::nullopt;
  return relief;
}

}  // namespace

std::optional<Spare> soonest_spare(const Plan& plan, CallIndex call) {
  const State& state = plan.state();
  const Call& served = state.calls[call];
  const Objective& cost = plan.system().call_types[served.type].cost;
  const Cost suited = cost.least_mismatch();
  const auto arrival = [&](UnitIndex unit) {
    if (!plan.is_idle(unit) || cost.mismatches[state.units[unit].type] != suited)
      return Seconds::infinite();
    return expected_arrival(plan.system(), state.units[unit], served, state.now);
  };
  const std::optional<UnitIndex> soonest = least_by(state.units.indices(), arrival);
  if (!soonest) return std::nullopt;
  return Spare{*soonest, arrival(*soonest)};
}

Relief relief_by(const System& system, const State& state, UnitIndex unit, const Call& call) {
  const Release release = expected_release(system, state.units[unit], state.now);
  const Seconds wait = release.time - state.now;
  return {unit, wait,
          wait + system.expected_drive(call.type, release.place, call.location, release.time)};
}

Seconds latest_arrival(const Guards& guards, const Plan& plan, CallIndex call) {
  const Seconds detour = guards.of(plan.state().calls[call].type).max_detour;
  if (detour == Seconds::infinite()) return detour;
  const std::optional<Spare> spare = soonest_spare(plan, call);
  return spare ? spare->arrives_in + detour : Seconds::infinite();
}

std::vector<Wait> guarded_waits(const Guards& guards, const Plan& plan) {
  std::vector<Wait> waits;
  if (guards.calls.empty()) return waits;
  const State& state = plan.state();
  std::vector<CallIndex> calls;
  for (const CallIndex call : state.calls.indices()) {
    if (plan.is_waiting(call) && guards.of(state.calls[call].type).limits_hold)
      calls.push_back(call);
  }
  std::ranges::sort(calls, {},
                    [&](CallIndex call) { return priority_of(plan.system(), state, call); });
  for (const CallIndex call : calls) {
    const std::optional<Spare> spare = soonest_spare(plan, call);
    if (!spare) continue;
    Wait wait{call, *spare, {}};
    wait.relief = justification(plan, wait, waits);
    waits.push_back(wait);
  }
  return waits;
}

std::optional<Seconds> review_delay(const Guards& guards, const Plan& plan) {
  // Units that come free raise their own events. A review only catches those that fail to.
  constexpr Seconds kRoutineReview{300};
  // The case for holding an urgent call goes stale much sooner.
  constexpr Seconds kUrgentReview{60};
  constexpr Seconds kSoonestReview{1};
  const State& state = plan.state();
  std::optional<Seconds> delay;
  for (const CallIndex index : state.calls.indices()) {
    if (!plan.is_waiting(index)) continue;
    delay = delay.value_or(kRoutineReview);
    const Call& call = state.calls[index];
    std::optional<Seconds> limit = plan.system().call_types[call.type].max_hold;
    if (guards.of(call.type).limits_hold && soonest_spare(plan, index)) {
      limit = kLongestUrgentHold;
      delay = std::min(*delay, kUrgentReview);
    }
    if (limit && state.now < call.received + *limit) {
      delay = std::clamp(call.received + *limit - state.now, kSoonestReview, *delay);
    }
  }
  return delay;
}

}  // namespace sortie
