#include "shadow/call_judge.hpp"

#include <fmt/format.h>

#include <map>

#include "explain/wording.hpp"
#include "text/text.hpp"

namespace sortie::shadow {
namespace {

// Whether the decision could have given the call a unit without taking one from another order.
bool passes_over_a_unit(const Snapshot& given, const Call& call) {
  const auto is_sent = [&](const Unit& unit) {
    return std::ranges::any_of(given.orders(), [&](const Json& order) {
      return order.member("unit").text() == unit.id && !order.member("call").text().empty();
    });
  };
  const auto is_spare = [&](const Unit& unit) {
    return can_dispatch(given.system(), unit, call, given.state.now) && !is_sent(unit);
  };
  const auto is_diversion = [&](const Json& alternative) {
    const Json& order = alternative.member("order");
    return order.member("call").text() == call.id && !order.member("from_call").text().empty();
  };
  return std::ranges::any_of(given.state.units, is_spare) ||
         std::ranges::any_of(given.decision.member("alternatives").items(), is_diversion);
}

// When a unit could have been at the call, counted from that state. Unknown if it was not to be
// had.
std::optional<Seconds> arrival_of(const Snapshot& given, std::string_view id, const Call& call) {
  const Unit* unit = given.unit(id);
  if (unit == nullptr || unit->status == UnitStatus::kOffDuty) return {};
  if (unit->has_job() && unit->status != UnitStatus::kToScene) return {};
  return expected_arrival(given.system(), *unit, call, given.state.now);
}

// When the decision expected a held call to be reached. The first release did not say.
std::optional<Seconds> promised_arrival(const Snapshot& given, const Call& call) {
  for (const Json& waiting : given.decision.member("waiting").items()) {
    const std::optional<double> eta = parse_number(waiting.member("eta_s").text());
    if (eta && waiting.member("call").text() == call.id) return Seconds(*eta);
  }
  return {};
}

std::optional<Seconds> difference(std::optional<Seconds> a, std::optional<Seconds> b) {
  return a && b ? std::optional(*a - *b) : std::nullopt;
}

// How surely a unit that was not at the call in the state `before` has been sent to it since.
enum class Evidence : std::uint8_t { kNone, kCleared, kPlace, kPlaceAndType, kId };

Evidence evidence_of(const Unit& unit, const Snapshot& now, const Snapshot& before,
                     const Call& call, std::string_view type) {
  if (!unit.has_job()) return Evidence::kNone;
  const bool has_type = now.system().call_types[unit.job.type].id == type;
  if (works_at(before.unit(unit.id), unit.job.scene) || (call.plan && !has_type))
    return Evidence::kNone;
  if (unit.job.call) return unit.job.call->id == call.id ? Evidence::kId : Evidence::kNone;
  if (!works_at(&unit, call.location)) return Evidence::kNone;
  return has_type ? Evidence::kPlaceAndType : Evidence::kPlace;
}

}  // namespace

void CallJudge::observe(const std::shared_ptr<const Snapshot>& now) {
  Needs waiting = needs_in(now);
  open_.remove_if([&](const Need& need) {
    return !need.diverted.empty() && works_at(now->unit(need.diverted), need.call.location);
  });
  // A call whose unit is only advised to leave it has been served, and does not wait yet.
  Needs uncertain;
  for (auto need = waiting.begin(); need != waiting.end();) {
    const auto taken = need++;
    if (!taken->diverted.empty()) uncertain.splice(uncertain.end(), waiting, taken);
  }
  settled_.clear();
  settle_served(*now, waiting);
  for (Need& need : waiting) {
    const auto before = std::ranges::find_if(open_, [&](const Need& old) { return old.is(need); });
    if (before == open_.end()) continue;
    if (std::ranges::count(settled_, need.call.id) == 0) carry_on(need, *before);
    open_.erase(before);
  }
  for (const Need& need : open_) close(need, Doubt::kCallGone);
  open_ = std::move(waiting);
  open_.splice(open_.end(), uncertain);
}

void CallJudge::close_all(Doubt doubt) {
  for (const Need& need : open_) {
    if (need.diverted.empty()) close(need, doubt);
  }
  open_.clear();
}

CallJudge::Needs CallJudge::needs_in(const std::shared_ptr<const Snapshot>& now) {
  Needs needs;
  const auto add = [&](const Call& call) -> Need& {
    const std::string& type = now->system().call_types[call.type].id;
    return needs.emplace_back(Need{call, call.plan ? type : "", type, {now}});
  };
  for (const Call& call : now->state.calls) add(call);
  for (const Json& order : now->orders()) {
    const Advice advice{now, &order};
    if (!advice.field("replaces").empty()) continue;
    const auto need = std::ranges::find_if(needs, [&](const Need& each) {
      return each.first.order == nullptr && each.call.id == advice.field("call") &&
             each.need == advice.field("need");
    });
    if (need != needs.end()) need->first = advice;
    if (advice.field("from_call").empty()) continue;
    const Unit* unit = now->unit(advice.field("unit"));
    if (unit != nullptr && unit->job.call) add(*unit->job.call).diverted = unit->id;
  }
  for (Need& need : needs) {
    need.advice.add(need.first, {});
    if (!need.first.dispatches() && passes_over_a_unit(*now, need.call)) need.hold = need.first;
  }
  return needs;
}

Subject CallJudge::subject_of(const Need& need, const Advice& advice) {
  if (!advice.dispatches()) return {OrderKind::kHold, need.type};
  return {advice.field("from_call").empty() ? OrderKind::kDispatch : OrderKind::kDiversion,
          need.type};
}

// Pairs the needs that no longer wait with units, the surest pair first. Between equals, as for two
// calls at one address, the advice is given the benefit of the doubt.
void CallJudge::settle_served(const Snapshot& now, const Needs& waiting) {
  const auto has_gone = [&](const Need& need) {
    const auto is_alike = [&](const Need& other) { return other.is(need); };
    return std::ranges::count_if(open_, is_alike) > std::ranges::count_if(waiting, is_alike);
  };
  struct Pair {
    Needs::iterator need;
    const Unit* unit;
  };
  std::multimap<int, Pair, std::greater<>> pairs;
  for (auto need = open_.begin(); need != open_.end(); ++need) {
    if (!has_gone(*need)) continue;
    // A CAD may show the unit as sent while the call is still listed. But the units of a call's
    // other needs must not be taken for new ones.
    const Snapshot& last = *need->advice.latest().given;
    const Snapshot& before = need->call.plan ? last : *need->first.given;
    for (const Unit& unit : now.state.units) {
      const Evidence evidence = now.has_cleared_since(last, unit)
                                    ? Evidence::kCleared
                                    : evidence_of(unit, now, before, need->call, need->type);
      if (evidence == Evidence::kNone) continue;
      const bool was_advised = need->advice.naming("unit", unit.id) != nullptr;
      pairs.insert({2 * static_cast<int>(evidence) + (was_advised ? 1 : 0), {need, &unit}});
    }
  }
  Needs served;
  std::vector<const Unit*> used;
  for (const auto& [strength, pair] : pairs) {
    const auto is_it = [&need = *pair.need](const Need& other) { return &other == &need; };
    if (std::ranges::count(used, pair.unit) > 0 || std::ranges::any_of(served, is_it) ||
        !has_gone(*pair.need))
      continue;
    // Nothing ties a unit that has cleared to a call, unless it was advised or no other has gone.
    const bool is_guess = strength == 2 * static_cast<int>(Evidence::kCleared);
    if (is_guess && std::ranges::count_if(open_, has_gone) > 1) continue;
    used.push_back(pair.unit);
    served.splice(served.end(), open_, pair.need);
    settle(served.back(), *pair.unit, now, waiting);
  }
}

void CallJudge::settle(const Need& need, const Unit& unit, const Snapshot& now,
                       const Needs& waiting) {
  const Advice& latest = need.advice.latest();
  const Snapshot& given = *latest.given;
  // A `since` that is missing reads as now, so that proves nothing.
  const bool is_timed = unit.status == UnitStatus::kToScene && unit.since < now.state.now;
  const Seconds lag =
      is_timed ? std::max(Seconds{}, latest.age_at(now) - (now.state.now - unit.since)) : Seconds{};
  const Seconds waited = need.first.age_at(given) + lag;
  const std::optional<Seconds> arrival = arrival_of(given, unit.id, need.call);
  if (need.first.dispatches() && waited > grace_) {
    const std::optional<double> eta = parse_number(need.first.field("eta_s"));
    add_delay(need, waited, eta ? difference(arrival, Seconds(*eta) - waited) : std::nullopt);
  } else if (const Advice* followed = need.advice.naming("unit", unit.id)) {
    tally_.add_followed(subject_of(need, *followed));
  } else if (latest.dispatches()) {
    const Stake stake =
        stake_of(latest, {"dispatch", unit.id, need.call.id, need.need},
                 difference(arrival, arrival_of(given, latest.field("unit"), need.call)));
    tally_.add_otherwise(subject_of(need, latest), latest, latest.text(), "Sent " + unit.id, stake);
  } else if (arrival) {
    settle_hold(need, unit, waiting);
  } else {
    close(need, Doubt::kNotAsked);
  }
}

// The call was to wait, and got a unit that was to be had. If that was meant for a call which still
// waits, it is that advice which was not taken.
void CallJudge::settle_hold(const Need& need, const Unit& unit, const Needs& waiting) {
  const Choice choice{"dispatch", unit.id, need.call.id, need.need};
  const std::string done = fmt::format("Sent {} to {}", unit.id, need.call.id);
  for (const Need& other : open_) {
    const Advice& advice = other.advice.latest();
    const auto is_other = [&](const Need& each) { return each.is(other); };
    if (advice.field("unit") != unit.id || std::ranges::none_of(waiting, is_other)) continue;
    tally_.add_otherwise(subject_of(other, advice), advice, advice.text(), done,
                         stake_of(advice, choice));
    settled_.push_back(other.call.id);
    return;
  }
  if (!need.hold) return;
  const Advice& latest = need.advice.latest();
  const std::optional<Seconds> later = difference(arrival_of(*latest.given, unit.id, need.call),
                                                  promised_arrival(*latest.given, need.call));
  tally_.add_otherwise(subject_of(need, latest), latest, "Hold " + need.call.id, done,
                       stake_of(latest, choice, later));
}

// No unit is known to have gone, so all there is to go by is how long the call was seen to wait.
void CallJudge::close(const Need& need, Doubt doubt) {
  const Snapshot& last_seen = *need.advice.latest().given;
  if (need.first.dispatches()) {
    const Seconds waited = need.first.age_at(last_seen);
    if (waited > grace_) return add_delay(need, waited, {});
    tally_.add_unknown(subject_of(need, need.advice.latest()), doubt);
  } else if (need.hold && !need.has_held) {
    const Subject subject = subject_of(need, *need.hold);
    if (need.hold->age_at(last_seen) > grace_) return tally_.add_followed(subject);
    tally_.add_unknown(subject, doubt);
  }
}

void CallJudge::add_delay(const Need& need, Seconds waited, std::optional<Seconds> later) {
  tally_.add_otherwise(subject_of(need, need.first), need.first, need.first.text(),
                       "Kept it waiting for " + explain::long_time(waited),
                       stake_of(need.first, {"queue", {}, need.call.id, need.need}, later));
}

// `need` has only the newest advice so far.
void CallJudge::carry_on(Need& need, const Need& before) {
  const Advice newest = need.first;
  need.advice = before.advice;
  need.advice.add(newest, grace_);
  need.has_held = before.has_held;
  if (before.first.dispatches() == newest.dispatches()) {
    need.first = before.first;
    if (before.hold) need.hold = before.hold;
  } else if (const Seconds waited = before.first.age_at(*newest.given);
             before.first.dispatches() && waited > grace_) {
    add_delay(before, waited, {});
    need.advice = {};
    need.advice.add(newest, grace_);
    return;
  } else if (before.hold && !before.has_held && before.hold->age_at(*newest.given) > grace_) {
    tally_.add_followed(subject_of(before, *before.hold));
    need.has_held = true;
    return;
  }
  if (newest.order != nullptr && (before.first.dispatches() || before.hold)) ++tally_.repeats;
}

}  // namespace sortie::shadow
