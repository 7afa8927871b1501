#include "explain/waiting_calls.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "base/stable_sort.hpp"
#include "model/job.hpp"

namespace sortie::explain {
namespace {

// How many units are tried for a call, once the effort is spent.
constexpr std::size_t kFewUnits = 3;

// The busy and resting units that are not yet promised to a call.
class Promises {
 public:
  explicit Promises(const Situation& facts)
      : facts_(facts),
        system_(facts.system()),
        state_(facts.state()),
        open_(system_.unit_types.size()) {
    for (const UnitIndex index : state_.units.indices()) {
      const Unit& unit = state_.units[index];
      if (facts.is_past_shift(index)) {
        leaving_.push_back(index);
        continue;
      }
      if (!unit.is_busy()) continue;
      const std::optional<Release> release = facts.release(index);
      if (!release) {
        detained_.push_back(index);
      } else if (facts.returns(index, *release)) {
        open_[unit.type].push_back({index, *release});
      } else if (unit.has_job()) {
        leaving_.push_back(index);
      }
    }
    for (std::vector<Busy>& units : open_) {
      stably_sort(units, std::less(), [](const Busy& busy) { return busy.release.time; });
    }
  }

  void reserve(UnitIndex unit) {
    std::erase_if(open_[state_.units[unit].type],
                  [&](const Busy& busy) { return busy.unit == unit; });
  }

  [[nodiscard]] std::optional<UnitIndex> detained_for(const Call& call) const {
    return first_for(detained_, call);
  }
  [[nodiscard]] std::optional<UnitIndex> leaving_for(const Call& call) const {
    return first_for(leaving_, call);
  }

  // Reserves the one that would serve the call at least cost.
  std::optional<Relief> promise_to(const Call& call) {
    const Objective& cost = system_.call_types[call.type].cost;
    std::optional<Relief> best;
    Cost least = Cost::infinite();
    std::size_t tried = 0;
    for (const UnitTypeIndex type : facts_.servers(call.type)) {
      if (tried > kFewUnits && !effort_.spend(1)) break;
      for (const auto& [unit, release] : open_[type]) {
        if (has_attended(state_.units[unit], call)) continue;
        const Seconds clears_in = release.time - state_.now;
        if (cost(type, clears_in) >= least || (++tried > kFewUnits && !effort_.spend(1))) break;
        const Relief relief = facts_.relief(unit, release, call);
        if (cost(type, relief.arrives_in) >= least) continue;
        least = cost(type, relief.arrives_in);
        best = relief;
      }
    }
    if (best) reserve(best->unit);
    return best;
  }

 private:
  struct Busy {
    UnitIndex unit;
    Release release;
  };

  [[nodiscard]] std::optional<UnitIndex> first_for(std::span<const UnitIndex> units,
                                                   const Call& call) const {
    for (const UnitIndex unit : units) {
      if (may_serve(system_, state_.units[unit], call)) return unit;
    }
    return std::nullopt;
  }

  const Situation& facts_;
  const System& system_;
  const State& state_;
  IndexedVector<UnitTypeIndex, std::vector<Busy>> open_;  // The first to clear comes first.
  std::vector<UnitIndex> detained_;  // Those of which there is no telling when.
  std::vector<UnitIndex> leaving_;   // Those whose shift ends before they could take a call.
  Effort effort_;
};

// For each type of call, the waiting calls so far that want a type of unit that it wants too.
class Queues {
 public:
  explicit Queues(const Situation& facts)
      : facts_(facts), queues_(facts.system().call_types.size()) {}

  void join(WaitingCall& waiting) {
    const CallTypeIndex type = facts_.state().calls[waiting.call].type;
    Queue& own = queues_[type];
    waiting.calls_ahead = own.length;
    waiting.behind = own.last;
    if (!own.rivals) own.rivals = rivals_of(type);
    for (const CallTypeIndex rival : *own.rivals) {
      ++queues_[rival].length;
      queues_[rival].last = waiting.call;
    }
  }

 private:
  struct Queue {
    std::size_t length = 0;
    std::optional<CallIndex> last;
    std::optional<std::vector<CallTypeIndex>> rivals;
  };

  [[nodiscard]] std::vector<CallTypeIndex> rivals_of(CallTypeIndex type) const {
    const System& system = facts_.system();
    std::vector<CallTypeIndex> rivals;
    for (const CallTypeIndex other : queues_.indices()) {
      const auto serves_other = [&](UnitTypeIndex unit) {
        return system.call_types[other].is_served_by(unit);
      };
      if (std::ranges::any_of(facts_.servers(type), serves_other)) rivals.push_back(other);
    }
    return rivals;
  }

  const Situation& facts_;
  IndexedVector<CallTypeIndex, Queue> queues_;
};

void find_spares(const Situation& facts, Effort& effort, WaitingCall& waiting) {
  const Call& call = facts.state().calls[waiting.call];
  const CallType& type = facts.system().call_types[call.type];
  std::optional<Spare> nearest;
  std::pair best(Cost::infinite(), Seconds::infinite());
  std::size_t tried = 0;
  for (const UnitTypeIndex kind : facts.servers(call.type)) {
    for (const UnitIndex unit : facts.crews(kind).spare) {
      if (has_attended(facts.state().units[unit], call)) continue;
      if (++tried > kFewUnits && !effort.spend(1)) {
        waiting.is_search_complete = false;
        return;
      }
      const Spare spare{unit, facts.drive(unit, call)};
      if (!nearest || spare.arrives_in < nearest->arrives_in) nearest = spare;
      if (const std::pair fit(type.cost.mismatch(kind), spare.arrives_in); fit < best) {
        best = fit;
        waiting.spare = spare;
      }
    }
  }
  if (nearest && nearest->arrives_in + kNoticeable <= best.second) waiting.nearer_spare = nearest;
}

std::optional<Spare> find_resting(const Situation& facts, Effort& effort, const Call& call) {
  const State& state = facts.state();
  const CallType& type = facts.system().call_types[call.type];
  if (!type.interrupts_break || !effort.spend(state.units.size())) return std::nullopt;
  std::optional<Spare> found;
  std::pair best(Cost::infinite(), Seconds::infinite());
  for (const UnitIndex index : state.units.indices()) {
    const Unit& unit = state.units[index];
    if (!unit.is_resting() || !facts.plan().is_idle_for(index, type) ||
        !may_serve(facts.system(), unit, call))
      continue;
    const std::pair fit(type.cost.mismatch(unit.type), facts.drive(index, call));
    if (fit >= best) continue;
    best = fit;
    found = {index, fit.second};
  }
  return found;
}

void find_cause(const Situation& facts, WaitingCall& waiting) {
  const State& state = facts.state();
  const Call& call = state.calls[waiting.call];
  const CallType& type = facts.system().call_types[call.type];
  if (waiting.spare) {
    const auto cost = [&](const auto& offer) {
      return offer ? type.cost(state.units[offer->unit].type, offer->arrives_in) : Cost::infinite();
    };
    waiting.cause =
        cost(waiting.promise) < std::min(cost(waiting.spare), cost(waiting.nearer_spare))
            ? WaitCause::kBetterUnit
            : WaitCause::kUnitKept;
    return;
  }
  const Situation::Pool pool = facts.pool(call, facts.servers(call.type));
  waiting.used = pool.used;
  if (pool.sent > 0) {
    waiting.cause = WaitCause::kOthersFirst;
  } else {
    waiting.cause = pool.busy > 0 ? WaitCause::kNoneFree : WaitCause::kNoneInService;
  }
}

std::optional<bool> misses_target(const WaitingCall& waiting, Seconds target) {
  if (target == Seconds::infinite()) return false;
  if (waiting.promise) return waiting.waited + waiting.promise->arrives_in > target;
  if (waiting.waited > target || waiting.cause == WaitCause::kNoneInService) return true;
  return std::nullopt;
}

}  // namespace

std::string_view cause_name(WaitCause cause) {
  constexpr std::array<std::string_view, 5> kNames{"none_in_service", "none_free", "others_first",
                                                   "better_unit", "unit_kept"};
  return kNames.at(static_cast<std::size_t>(cause));
}

std::vector<WaitingCall> waiting_calls(const Situation& facts) {
  const System& system = facts.system();
  const State& state = facts.state();
  std::vector<CallIndex> calls;
  for (const CallIndex call : state.calls.indices()) {
    if (facts.plan().is_waiting(call)) calls.push_back(call);
  }
  if (calls.empty()) return {};
  std::ranges::sort(calls, {}, [&](CallIndex call) { return priority_of(system, state, call); });

  std::vector<WaitingCall> accounts;
  accounts.reserve(calls.size());
  Effort effort;
  Effort for_resting;
  Queues queues(facts);
  bool has_guarded_hold = false;
  for (const CallIndex index : calls) {
    const Call& call = state.calls[index];
    WaitingCall waiting{index, facts.is_urgent(call), state.now - call.received};
    find_spares(facts, effort, waiting);
    waiting.resting = find_resting(facts, for_resting, call);
    queues.join(waiting);
    has_guarded_hold = has_guarded_hold || ((waiting.spare || waiting.resting) &&
                                            facts.guards().of(call.type).limits_hold);
    accounts.push_back(std::move(waiting));
  }

  // A guarded hold stands only on the unit that justifies it, so no other call may be given that.
  Promises promises(facts);
  IndexedVector<CallIndex, std::optional<Relief>> justified(state.calls.size());
  if (has_guarded_hold) {
    for (const Wait& wait : guarded_waits(facts.guards(), facts.plan())) {
      const std::optional<Release> release =
          wait.relief ? facts.release(wait.relief->unit) : std::nullopt;
      if (!release || !facts.returns(wait.relief->unit, *release)) continue;
      justified[wait.call] = facts.relief(wait.relief->unit, *release, state.calls[wait.call]);
      promises.reserve(wait.relief->unit);
    }
  }
  for (WaitingCall& waiting : accounts) {
    const Call& call = state.calls[waiting.call];
    waiting.promise = justified[waiting.call] ? justified[waiting.call] : promises.promise_to(call);
    if (!waiting.promise) {
      waiting.detained = promises.detained_for(call);
      waiting.leaving = promises.leaving_for(call);
    }
    find_cause(facts, waiting);
    waiting.misses_target = misses_target(waiting, system.call_types[call.type].target);
  }
  return accounts;
}

}  // namespace sortie::explain
