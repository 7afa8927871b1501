#include "model/waiting.hpp"

#include <algorithm>

#include "model/crews.hpp"
#include "model/job.hpp"

namespace sortie {
namespace {

// When a busy unit will arrive is a guess, so no urgent call waits to gain less than this.
constexpr Seconds kLeastGainOfHold{30};

Relief relief_from(const System& system, const State& state, UnitIndex unit, const Release& release,
                   const Call& call) {
  const Seconds wait = release.time - state.now;
  return {unit, wait,
          wait + system.expected_drive(call.type, release.place, call.location, release.time)};
}

// Hands out the busy units, each to one call at most.
class ReliefPool {
 public:
  explicit ReliefPool(const Plan& plan) : system_(plan.system()), state_(plan.state()) {}

  std::optional<Relief> justify(CallIndex index, const Spare& spare) {
    const Call& call = state_.calls[index];
    const CallType& type = system_.call_types[call.type];
    const Seconds waited = state_.now - call.received;
    if (waited >= kLongestUrgentHold || waited + spare.arrives_in <= type.target)
      return std::nullopt;
    if (releases_.empty()) expect_releases();
    const Cost suited = type.cost.least_mismatch();
    const std::optional<UnitIndex> soonest = least_by(releases_.indices(), [&](UnitIndex unit) {
      const std::optional<Release>& release = releases_[unit];
      if (!release || type.cost.mismatches[state_.units[unit].type] != suited ||
          has_attended(state_.units[unit], call))
        return Seconds::infinite();
      return relief_from(system_, state_, unit, *release, call).arrives_in;
    });
    if (!soonest) return std::nullopt;
    const Relief relief = relief_by(system_, state_, *soonest, call);
    if (relief.arrives_in + kLeastGainOfHold > spare.arrives_in) return std::nullopt;
    releases_[*soonest].reset();
    return relief;
  }

 private:
  void expect_releases() {
    for (const Unit& unit : state_.units) {
      // One that this very decision has sent out was not busy when it began.
      const bool is_just_sent = unit.status == UnitStatus::kToScene && unit.since >= state_.now;
      std::optional<Release> release;
      // When a first responder will clear is anyone's guess, while its call has no other unit.
      const bool is_kept = unit.job.call && transporter_arrival(system_, state_, *unit.job.call) ==
                                                Seconds::infinite();
      if (unit.has_job() && !is_just_sent && !is_kept)
        release = expected_release(system_, state_, unit);
      if (release && release->time >= unit.duty.shift_end) release.reset();
      releases_.add(release);
    }
  }

  const System& system_;
  const State& state_;
  IndexedVector<UnitIndex, std::optional<Release>> releases_;  // Of those still to be had.
};

}  // namespace

std::optional<Spare> soonest_spare(const Plan& plan, const Call& call) {
  const State& state = plan.state();
  const CallType& type = plan.system().call_types[call.type];
  const Objective& cost = type.cost;
  const Cost suited = cost.least_mismatch();
  const auto arrival = [&](UnitIndex unit) {
    if (!plan.is_idle_for(unit, type) || cost.mismatches[state.units[unit].type] != suited ||
        has_attended(state.units[unit], call))
      return Seconds::infinite();
    return expected_arrival(plan.system(), state.units[unit], call, state.now);
  };
  const std::optional<UnitIndex> soonest = least_by(state.units.indices(), arrival);
  // A trip with no route takes longer than any other, so then none of them has one.
  if (!soonest || !plan.system().travel.has_route(state.units[*soonest].position, call.location))
    return std::nullopt;
  return Spare{*soonest, arrival(*soonest)};
}

Relief relief_by(const System& system, const State& state, UnitIndex unit, const Call& call) {
  return relief_from(system, state, unit, expected_release(system, state, state.units[unit]), call);
}

Seconds latest_arrival(const Guards& guards, const Plan& plan, const Call& call) {
  const Seconds detour = guards.of(call.type).max_detour;
  if (detour == Seconds::infinite()) return detour;
  const std::optional<Spare> spare = soonest_spare(plan, call);
  return spare ? spare->arrives_in + detour : Seconds::infinite();
}

std::vector<Wait> guarded_waits(const Guards& guards, const Plan& plan,
                                std::optional<double> weight) {
  std::vector<Wait> waits;
  if (guards.calls.empty()) return waits;
  const State& state = plan.state();
  std::vector<CallIndex> calls;
  for (const CallIndex call : state.calls.indices()) {
    const CallTypeIndex type = state.calls[call].type;
    if (weight && plan.system().call_types[type].weight() != *weight) continue;
    if (plan.is_waiting(call) && guards.of(type).limits_hold) calls.push_back(call);
  }
  std::ranges::sort(calls, {},
                    [&](CallIndex call) { return priority_of(plan.system(), state, call); });
  ReliefPool pool(plan);
  for (const CallIndex call : calls) {
    if (const std::optional<Spare> spare = soonest_spare(plan, call))
      waits.push_back({call, *spare, pool.justify(call, *spare)});
  }
  return waits;
}

std::optional<Seconds> review_delay(const Guards& guards, const Plan& plan, bool has_crews) {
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
  if (!has_crews) return delay;
  if (const Seconds for_crews = next_crew_review(guards, plan); for_crews < Seconds::infinite())
    delay = std::max(kSoonestReview, std::min(delay.value_or(for_crews), for_crews));
  return delay;
}

}  // namespace sortie
