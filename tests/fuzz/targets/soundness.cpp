#include <algorithm>
#include <cmath>
#include <set>

#include "explain/explanation.hpp"
#include "formats/state_writer.hpp"
#include "fuzz/targets/harness.hpp"
#include "model/diversion.hpp"
#include "policy/factory.hpp"
#include "policy/order_check.hpp"
#include "rules/rule.hpp"
#include "support/states.hpp"

namespace sortie::fuzz {
namespace {

// The rules are quick, so one input in sixteen gets a policy that looks ahead.
PolicyOptions cheap_policy(std::string_view bytes) {
  const std::vector<std::string> rules = rule_names();
  const std::vector<std::string> others{"itinerary", "itinerary", "arc", "rollout:matching"};
  const std::size_t choice = pick(bytes, 16 * others.size());
  return {.policy = choice < others.size() ? others[choice] : rules[choice % rules.size()],
          .scenarios = 1,
          .horizon = Seconds(900),
          .threads = 1};
}

bool have_own_ids(const IndexedVector<UnitIndex, Unit>& units) {
  std::set<std::string> ids{""};
  return std::ranges::all_of(units, [&](const Unit& unit) { return ids.insert(unit.id).second; });
}

// Only the needs of one call share an id. They stand together, and agree on the call.
void require_sound_needs(const System& system, const State& state) {
  std::set<std::string> ids{""};
  const Call* last = nullptr;
  for (const Call& need : state.calls) {
    require(!system.is_only_a_plan(need.type), "a need is not a whole plan");
    require(ids.insert(need.id).second ||
                (last != nullptr && last->id == need.id && need.plan && last->plan == need.plan &&
                 last->received == need.received && last->keeps_unit == need.keeps_unit &&
                 last->attended_by == need.attended_by),
            "each call has its own id");
    last = &need;
  }
  for (const Unit& unit : state.units) {
    if (!unit.has_job()) continue;
    require(!system.is_only_a_plan(unit.job.type), "a job is not a whole plan");
    require(!unit.job.call || unit.job.call->received <= state.now, "no job's call is to come");
  }
}

void require_sound_crew(const State& state, const Unit& unit) {
  const Duty& duty = unit.duty;
  require(!duty.meal || (duty.meal->from <= duty.meal->until && duty.meal->duration >= kMinute),
          "a break has a window and a length");
  require(unit.status != UnitStatus::kOnBreak ||
              (duty.meal && unit.since + duty.meal->duration > state.now),
          "a crew on its break has time left");
  require(unit.status != UnitStatus::kOffDuty || duty.shift_start < duty.shift_end,
          "a crew that is off duty has a shift to come");
}

// Moments that are long ago are infinite, and have no difference.
bool is_same_moment(Seconds a, Seconds b) { return a == b || std::abs((a - b).value()) < 1e-5; }

bool is_same_duty(const Duty& a, const Duty& b) {
  const Break x = a.meal.value_or(Break{});
  const Break y = b.meal.value_or(Break{});
  return is_same_moment(a.shift_start, b.shift_start) && is_same_moment(a.shift_end, b.shift_end) &&
         a.is_relieved == b.is_relieved && is_same_moment(x.from, y.from) &&
         is_same_moment(x.until, y.until) && is_same_moment(x.duration, y.duration);
}

void require_same_state(const System& system, const State& a, const State& b) {
  constexpr double kSamePlaceKm = 1e-5;
  const auto same_unit = [&](const Unit& x, const Unit& y) {
    return x.id == y.id && x.type == y.type && x.status == y.status && x.station == y.station &&
           x.job.type == y.job.type && x.job.hospital == y.job.hospital &&
           may_recall(system, x) == may_recall(system, y) && is_same_moment(x.since, y.since) &&
           is_same_duty(x.duty, y.duty) && (!x.has_hours() || x.home == y.home) &&
           distance_km(x.position, y.position) < kSamePlaceKm;
  };
  const auto same_call = [&](const Call& x, const Call& y) {
    return x.id == y.id && x.type == y.type && x.plan == y.plan && x.keeps_unit == y.keeps_unit &&
           x.attended_by == y.attended_by && is_same_moment(x.received, y.received) &&
           distance_km(x.location, y.location) < kSamePlaceKm;
  };
  require(is_same_moment(a.now, b.now), "the time reads back");
  require(formats::event_json(a).one_line() == formats::event_json(b).one_line(),
          "the event reads back");
  require(std::ranges::equal(a.units, b.units, same_unit), "the units read back");
  require(std::ranges::equal(a.calls, b.calls, same_call), "the calls read back");
  require(a.held_places == b.held_places, "the held places read back");
}

}  // namespace

void require_sound_decision(const System& system, const State& state, std::string_view bytes) {
  const Decision decision = make_policy(system, cheap_policy(bytes))
                                ->decide(state, Deadline::after(std::chrono::milliseconds(300)));
  // A fault that the product's own check caught, and hid behind a fallback, is a finding too.
  for (const auto& fault : {decision.progress.fault, find_fault(system, state, decision.orders)}) {
    require(!fault, "the orders are legal. " + fault.value_or(""));
  }
  for (const ScoredAlternative& alternative : decision.alternatives) {
    require(std::isfinite(alternative.cost.value()), "a cost is finite");
  }
  require(!explain::explain_decision(system, with_recalls_made(state, decision.orders), decision)
               .reason.empty(),
          "a decision has a reason");
}

void require_sound_state(const System& system, const State& state, std::string_view bytes) {
  require(have_own_ids(state.units), "each unit has its own id");
  require_sound_needs(system, state);
  for (const Unit& unit : state.units) {
    require(!unit.is_busy() || unit.since <= state.now, "no status begins in the future");
    require_sound_crew(state, unit);
  }
  for (const Call& call : state.calls) require(call.received <= state.now, "no call is to come");
  if (const auto* event = std::get_if<UnitFreeEvent>(&state.event)) {
    require(state.units[event->unit].status == UnitStatus::kFree, "the event's unit is free");
  }
  require_same_state(
      system, state,
      formats::parse_state(system, formats::state_json(system, state), "copy").state);
  require_sound_decision(system, state, bytes);
}

}  // namespace sortie::fuzz
