#include "rules/sequential.hpp"

#include <algorithm>

#include "model/waiting.hpp"
#include "rules/dispatchers.hpp"

namespace sortie {

namespace {

// Some rules choose without regard to travel time, which alone would rule these units out.
void drop_those_without_a_route(const Round& round, CallIndex call, std::vector<UnitIndex>& units) {
  const auto lacks_route = [&](UnitIndex unit) {
    return !round.system().travel.has_route(round.state().units[unit].position,
                                            round.state().calls[call].location);
  };
  if (!std::ranges::all_of(units, lacks_route)) std::erase_if(units, lacks_route);
}

}  // namespace

void SequentialDispatcher::dispatch(Round& round) {
  const State& state = round.state();
  queue_.clear();
  for (const CallIndex index : state.calls.indices()) {
    if (!round.plan().is_waiting(index)) continue;
    const Call& call = state.calls[index];
    const bool may_wait = !is_overdue(round.system(), call, state.now);
    const bool ranked = may_wait && state.calls.size() > 1;
    queue_.emplace_back(may_wait, ranked ? rank(round, index) : 0, call.received, index);
  }
  std::sort(queue_.begin(), queue_.end());
  for (const auto& entry : queue_) {
    const CallIndex call = std::get<CallIndex>(entry);
    candidates_.clear();
    for (const UnitIndex unit : round.available()) {
      if (round.allows(unit, call)) candidates_.push_back(unit);
    }
    if (const Seconds latest = latest_arrival(round.guards(), round.plan(), state.calls[call]);
        latest < Seconds::infinite()) {
      std::erase_if(candidates_, [&](UnitIndex unit) { return round.travel(unit, call) > latest; });
    }
    if (candidates_.empty()) continue;
    drop_those_without_a_route(round, call, candidates_);
    round.dispatch(candidates_.size() == 1 ? candidates_[0] : select(round, call, candidates_),
                   call);
    if (round.available().empty()) return;
  }
}

UnitIndex SequentialDispatcher::select(Round& round, CallIndex call, Candidates candidates) {
  return nearest_candidate(round, call, candidates);
}

std::unique_ptr<Dispatcher> make_closest(const System& /*system*/, const RuleOptions& /*options*/) {
  return std::make_unique<SequentialDispatcher>();
}

UnitIndex nearest_candidate(const Round& round, CallIndex call, Candidates candidates) {
  const System& system = round.system();
  const State& state = round.state();
  const Call& served = state.calls[call];
  const Seconds turnout = system.travel.turnout;
  const auto at_once = system.travel.expected_at(system.response_slowness(served.type, state.now));
  const auto after_turnout =
      system.travel.expected_at(system.response_slowness(served.type, state.now + turnout));
  return best_candidate(round, call, candidates, [&](UnitIndex index) {
    const Unit& unit = state.units[index];
    return -(unit.status == UnitStatus::kAtStation
                 ? turnout + after_turnout(unit.position, served.location)
                 : at_once(unit.position, served.location))
                .value();
  });
}

void keep_within(const Round& round, CallIndex call, Candidates candidates, Seconds threshold,
                 std::vector<UnitIndex>& near) {
  near.clear();
  for (const UnitIndex unit : candidates) {
    if (round.travel(unit, call) <= threshold) near.push_back(unit);
  }
}

}  // namespace sortie
