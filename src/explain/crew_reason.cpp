#include "explain/crew_reason.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "explain/wording.hpp"
#include "model/crews.hpp"

namespace sortie::explain {
namespace {

// By how much a job of the usual length takes a crew past its hours. Negative if it does not.
struct Overrun {
  Seconds shift;   // Once it is home.
  Seconds window;  // Once it is clear.
};

Overrun overrun_of(const Situation& facts, UnitIndex index, const DispatchOrder& job) {
  const System& system = facts.system();
  const Unit sent = unit_after(system, facts.state(), DispatchOrder{index, job.call, job.hospital});
  const Release end = expected_release(system, facts.state(), sent);
  return {end.time + drive_home(system, sent, end.place, end.time) - sent.duty.shift_end,
          sent.duty.meal ? end.time - sent.duty.meal->until : kLongAgo};
}

std::string cover_during_break(const Situation& facts, StationIndex station) {
  const std::optional<Situation::Cover> cover = facts.nearest_cover(station);
  if (!cover) return "No free unit is left to cover.";
  const std::string label = unit_label(facts.system(), facts.state().units[cover->unit]);
  if (facts.plan().station_for(cover->unit) == station)
    return fmt::format("{} covers from the same station.", label);
  return fmt::format("{} covers from {} away.", label, minutes(cover->drive));
}

std::string resting_share(const BreakCount& count) {
  return fmt::format("{} of {} on duty {}", count.resting, counted(count.on_duty, "crew"),
                     count.resting == 1 ? "is resting" : "are resting");
}

// It follows "but".
std::string objection_to_break(const Situation& facts, UnitIndex unit) {
  if (!can_rest_now(facts.plan(), unit)) return "too little of its shift is left";
  const BreakCount count(facts.plan());
  if (count.resting >= count.most)
    return fmt::format("at most {} may rest at once", counted(count.most, "crew"));
  // No policy goes past a fifth of the crews while it has a choice.
  if (count.resting >= count.usual_most()) return resting_share(count);
  return facts.had_foresight() ? "it is kept for cover" : "it is left on call";
}

std::string break_put_off(const Situation& facts) {
  const State& state = facts.state();
  const auto closes = [&](UnitIndex index) {
    const Unit& unit = state.units[index];
    return facts.is_free(index) && may_begin_break(unit, state.now) ? unit.duty.meal.value().until
                                                                    : Seconds::infinite();
  };
  const std::optional<UnitIndex> first = least_by(state.units.indices(), closes);
  if (!first) return {};
  const Unit& unit = state.units[*first];
  return fmt::format("{} is owed a break, {}, but {}.", unit.id, break_due_text(unit, state.now),
                     objection_to_break(facts, *first));
}

std::string way_home_barred(const Situation& facts) {
  const State& state = facts.state();
  const std::optional<UnitIndex> first = least_by(state.units.indices(), [&](UnitIndex index) {
    const Unit& unit = state.units[index];
    const bool is_due =
        is_shut_out(facts, index) &&
        state.now >= leaves_for_home(facts.guards(), facts.system(), unit, unit.position);
    return is_due ? unit.duty.shift_end : Seconds::infinite();
  });
  if (!first) return {};
  const Unit& unit = state.units[*first];
  return fmt::format("{}'s {}, but its home, {}, is full.", unit.id, shift_text(unit, state.now),
                     facts.system().stations[unit.home.value()].id);
}

// When this crew would need a review if it were the only one.
Seconds own_review(const Situation& facts, const Unit& unit, const Order* order) {
  State alone{.now = facts.state().now};
  const UnitIndex only = alone.units.add(unit);
  Plan plan(facts.system(), alone);
  if (const auto* move = std::get_if<StationOrder>(order)) {
    plan.add(StationOrder{only, move->station});
  } else if (order != nullptr) {
    plan.add(BreakOrder{only});
  }
  return next_crew_review(facts.guards(), plan);
}

}  // namespace

std::string break_reason(const Situation& facts, const BreakOrder& order, Effort& effort) {
  const State& state = facts.state();
  const Unit& unit = state.units[order.unit];
  std::string lead =
      fmt::format("{} rests at {} for {}. Its break is {}.", unit_label(facts.system(), unit),
                  facts.system().stations[unit.station].id,
                  minutes(unit.duty.meal.value().duration), break_due_text(unit, state.now));
  if (!effort.spend(2 * state.units.size())) return lead;
  return fmt::format("{} {} In all, {}.", lead, cover_during_break(facts, unit.station),
                     resting_share(BreakCount(facts.plan())));
}

std::string toll_on_crew(const Situation& facts, const DispatchOrder& order) {
  const Unit& unit = facts.state().units[order.unit];
  if (!unit.has_hours()) return {};
  const Seconds now = facts.state().now;
  const Overrun overrun = overrun_of(facts, order.unit, order);
  std::string meal;
  if (unit.status == UnitStatus::kOnBreak) {
    const Seconds left = unit.since + unit.duty.meal.value_or(Break{}).duration - now;
    meal = left < kNoticeable
               ? fmt::format("{}'s break has run its time.", unit.id)
               : fmt::format("This interrupts {}'s break, with {} left.", unit.id, minutes(left));
  } else if (overrun.window >= kMinute) {
    meal = fmt::format("{}'s break is {}, and must wait for this job.", unit.id,
                       break_due_text(unit, now));
  }
  if (overrun.shift < kMinute) return meal;
  return sentences({meal, fmt::format("{}'s {}, so expect {} of overtime.", unit.id,
                                      shift_text(unit, now), long_time(overrun.shift))});
}

std::string objection_to_hours(const Situation& facts, const DispatchOrder& order,
                               UnitIndex rival) {
  // A job that usually ends this much before a limit still often runs past it.
  constexpr Seconds kCloseRun{-900};
  // Rules spare a crew only for so long before its shift ends, and never for its break.

  const Unit& unit = facts.state().units[rival];
  if (!unit.has_hours()) return {};
  const Seconds now = facts.state().now;
  const Seconds left = unit.duty.shift_end - now;
  const Overrun theirs = overrun_of(facts, rival, order);
  const Overrun own = overrun_of(facts, order.unit, order);
  const Duty& sent = facts.state().units[order.unit].duty;
  // A limit is no reason if that of the crew sent comes as soon.
  const bool leaves_first = unit.duty.shift_end + kMinute < sent.shift_end;
  const bool weighs_hours = !facts.is_by_rule();
  if (leaves_first &&
      (weighs_hours ? theirs.shift > std::max(own.shift, kCloseRun) : left <= kOnlyUrgentCalls))
    return "goes off duty in " + long_time(left);
  if (facts.rests(rival)) return "begins its break";
  if (!weighs_hours) return {};
  if (const Seconds more = theirs.shift - std::max(own.shift, Seconds{}); more >= kMinute)
    return "would work " + long_time(more) + " more overtime";
  if (theirs.window > std::max(own.window + kMinute, kCloseRun))
    return "is owed a break, " + break_due_text(unit, now);
  return {};
}

std::string closer_crew_off_call(const Situation& facts, const DispatchOrder& order) {
  const State& state = facts.state();
  const Call& call = state.calls[order.call];
  const std::optional<UnitIndex> nearest = least_by(state.units.indices(), [&](UnitIndex index) {
    const Unit& unit = state.units[index];
    const bool is_off_call =
        unit.status == UnitStatus::kOnBreak || (unit.is_available() && facts.is_past_shift(index));
    return is_off_call && !facts.plan().call_for(index) && may_serve(facts.system(), unit, call) &&
                   facts.recall_of(index) == nullptr
               ? facts.drive(index, call)
               : Seconds::infinite();
  });
  if (!nearest) return {};
  const Seconds gain = facts.drive(order.unit, call) - facts.drive(*nearest, call);
  if (gain < kNoticeable) return {};
  return fmt::format("{} is {} closer but is {}.", state.units[*nearest].id, minutes(gain),
                     facts.absence(*nearest));
}

bool is_shut_out(const Situation& facts, UnitIndex unit) {
  const std::optional<StationIndex>& home = facts.state().units[unit].home;
  const Plan& plan = facts.plan();
  return home && plan.is_idle(unit) && plan.station_for(unit) != home && !plan.has_room(*home);
}

std::string crews_kept_waiting(const Situation& facts) {
  return sentences({way_home_barred(facts), break_put_off(facts)});
}

std::string review_purpose(const Situation& facts, Seconds review_in) {
  const State& state = facts.state();
  if (!has_crew_hours(state)) return {};
  const auto review_of = [&](UnitIndex index) {
    return facts.plan().call_for(index)
               ? Seconds::infinite()
               : own_review(facts, state.units[index], facts.plan().order_for(index));
  };
  const std::optional<UnitIndex> first = least_by(state.units.indices(), review_of);
  if (!first || review_of(*first) > review_in) return "for the waiting calls";
  Unit unit = state.units[*first];
  if (unit.status == UnitStatus::kOffDuty) return "for the start of " + unit.id + "'s shift";
  if (facts.rests(*first)) return "for the end of " + unit.id + "'s break";
  unit.duty.meal.reset();
  return own_review(facts, unit, facts.plan().order_for(*first)) > review_in
             ? "for " + unit.id + "'s break"
             : "to send " + unit.id + " home";
}

}  // namespace sortie::explain
