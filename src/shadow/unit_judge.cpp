#include "shadow/unit_judge.hpp"

#include "explain/wording.hpp"

namespace sortie::shadow {
namespace {

// The unit of that field of the order, as it was then. It may be null.
const Unit* named_unit(const Advice& advice, std::string_view field = "unit") {
  return advice.given->unit(advice.field(field));
}

std::string_view station_of(const Snapshot& snapshot, const Unit& unit) {
  if (!unit.holds_place()) return {};
  return snapshot.system().stations[unit.station].id;
}

// None if the order is the other judge's, or changes nothing.
std::optional<Subject> unit_subject(const Advice& advice) {
  const Snapshot& given = *advice.given;
  const System& system = given.system();
  const Unit* unit = named_unit(advice);
  if (unit == nullptr) return {};
  if (advice.field("action") == "break") return Subject{OrderKind::kBreak};
  if (const Unit* replaced = named_unit(advice, "replaces"); replaced && replaced->job.call)
    return Subject{OrderKind::kSwap, system.call_types[replaced->job.type].id};
  const auto station = std::ranges::find(system.stations, advice.field("station"), &Station::id);
  if (station == system.stations.end() || station->id == station_of(given, *unit)) return {};
  const StationOrder order{
      UnitIndex(static_cast<std::size_t>(unit - given.state.units.data())),
      StationIndex(static_cast<std::size_t>(station - system.stations.begin()))};
  if (explain::is_homeward(system, given.state, order)) return Subject{OrderKind::kHome};
  return Subject{unit->has_station() ? OrderKind::kMoveUp : OrderKind::kStation};
}

bool has_obeyed(const Unit& unit, const Snapshot& now, OrderKind kind, const RecentAdvice& advice) {
  if (kind == OrderKind::kSwap)
    return works_at(&unit, named_unit(advice.latest(), "replaces")->job.scene);
  if (kind == OrderKind::kBreak) {
    // The whole break may lie between two states.
    const std::optional<Break>& owed = named_unit(advice.latest())->duty.meal;
    const bool is_over = owed && !unit.duty.meal && advice.latest().age_at(now) >= owed->duration;
    return unit.status == UnitStatus::kOnBreak || is_over;
  }
  if (kind == OrderKind::kHome && unit.status == UnitStatus::kOffDuty) return true;
  return unit.holds_place() && advice.naming("station", station_of(now, unit)) != nullptr;
}

}  // namespace

void UnitJudge::observe(const std::shared_ptr<const Snapshot>& now) {
  open_.remove_if([&](Pending& pending) { return settle(pending, *now); });
  for (const Json& order : now->orders()) take({now, &order});
  for (Pending& pending : open_) pending.is_withdrawn = pending.advice.latest().given != now;
}

void UnitJudge::close_all(Doubt doubt) {
  for (const Pending& pending : open_) {
    const bool hangs_on_swap = named_unit(pending.advice.latest())->has_job();
    if (!pending.is_declined && !hangs_on_swap) tally_.add_unknown(pending.subject, doubt);
  }
  open_.clear();
}

bool UnitJudge::settle(Pending& pending, const Snapshot& now) {
  const Advice& latest = pending.advice.latest();
  const Unit& before = *named_unit(latest);
  const Unit* unit = now.unit(before.id);
  if (pending.is_declined) {
    constexpr Seconds kForgottenAfter{1800};
    return unit == nullptr || unit->is_busy() || latest.age_at(now) > kForgottenAfter;
  }
  // The order was for after a swap that has not been made.
  if (before.has_job() && works_at(unit, before.job.scene)) return true;
  const auto give_up = [&](Doubt doubt) {
    tally_.add_unknown(pending.subject, doubt);
    return true;
  };
  if (unit == nullptr) return give_up(Doubt::kUnitGone);
  if (has_obeyed(*unit, now, pending.subject.kind, pending.advice)) {
    tally_.add_followed(pending.subject);
    return true;
  }
  if (unit->status == UnitStatus::kOffDuty) return give_up(Doubt::kUnitGone);
  if (unit->has_job() || now.has_cleared_since(*latest.given, *unit))
    return give_up(Doubt::kSentToCall);
  const std::string_view station = station_of(now, *unit);
  if (!latest.field("station").empty() && !station.empty() &&
      station != station_of(*latest.given, before)) {
    tally_.add_otherwise(pending.subject, latest, latest.text(),
                         "Sent it to station " + std::string(station),
                         stake_of(latest, {"station", before.id, {}, {}, station}));
    pending.is_declined = true;
    return pending.subject.kind == OrderKind::kStation;
  }
  if (pending.first.age_at(now) <= grace_) return false;
  if (pending.is_withdrawn) return give_up(Doubt::kWithdrawn);
  decline(pending);
  return false;
}

// The time to act has passed, and nothing was done.
void UnitJudge::decline(Pending& pending) {
  const Advice& latest = pending.advice.latest();
  const Snapshot& given = *latest.given;
  const Unit& unit = *named_unit(latest);
  std::string done = pending.subject.kind == OrderKind::kBreak ? "Gave none" : "Left it as it was";
  std::optional<Seconds> later;
  if (pending.subject.kind == OrderKind::kSwap) {
    const Unit& kept = *named_unit(latest, "replaces");
    const auto arrival = [&](const Unit& of) {
      return expected_arrival(given.system(), of, kept.job.call.value(), given.state.now);
    };
    later = arrival(kept) - arrival(unit);
    done = "Left it to " + kept.id;
  }
  // Leaving a unit with no station is never among the alternatives.
  const std::string_view station = station_of(given, unit);
  const Choice stay{station.empty() ? "none" : "station", unit.id, {}, {}, station};
  tally_.add_otherwise(pending.subject, latest, latest.text(), done, stake_of(latest, stay, later));
  pending.is_declined = true;
}

void UnitJudge::take(const Advice& advice) {
  const std::optional<Subject> subject = unit_subject(advice);
  const auto is_for_unit = [&](const Pending& pending) {
    return pending.first.field("unit") == advice.field("unit");
  };
  const auto is_repeated = [&](const Pending& pending) {
    return subject && is_for_unit(pending) &&
           pending.first.field("action") == advice.field("action") &&
           pending.first.field("call") == advice.field("call") &&
           (!pending.is_declined || pending.subject.kind == subject->kind);
  };
  if (const auto earlier = std::ranges::find_if(open_, is_repeated); earlier != open_.end()) {
    earlier->advice.add(advice, grace_);
    earlier->subject = subject.value();
    ++tally_.repeats;
    return;
  }
  tally_.repeats += open_.remove_if(
      [&](const Pending& pending) { return is_for_unit(pending) && !pending.is_declined; });
  if (subject) open_.emplace_back(Pending{*subject, advice}).advice.add(advice, grace_);
}

}  // namespace sortie::shadow
