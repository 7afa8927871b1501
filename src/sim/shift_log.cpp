#include "sim/shift_log.hpp"

#include <algorithm>
#include <utility>

#include "model/crews.hpp"

namespace sortie {

void set_duty(std::span<const Shift> roster, Seconds now, Unit& unit) {
  const Shift shift = shift_from(roster, now);
  unit.status = shift.start <= now ? UnitStatus::kAtStation : UnitStatus::kOffDuty;
  unit.duty = {shift.start, shift.end, is_relieved_at(roster, shift.end), shift.meal};
  if (shift.meal && shift.meal->until <= now) unit.duty.meal.reset();
}

void ShiftLog::start(const State& state) {
  rosters_.assign(state.units.size(), {});
  present_.assign(state.units.size(), std::nullopt);
  outcomes_.clear();
  for (const UnitIndex index : state.units.indices()) {
    const Unit& unit = state.units[index];
    if (follows_roster_) {
      const auto listed = std::ranges::find(system_.fleet, unit.id, &FleetUnit::id);
      if (listed != system_.fleet.end()) rosters_[index] = listed->shifts;
    }
    if (unit.status != UnitStatus::kOffDuty) open(index, state.now, unit);
  }
}

void ShiftLog::open(UnitIndex index, Seconds now, const Unit& unit) {
  if (!unit.has_hours()) return;
  present_[index] = outcomes_.size();
  outcomes_.push_back(
      {index, {std::min(now, unit.duty.shift_start), unit.duty.shift_end, unit.duty.meal}, now});
  if (unit.status == UnitStatus::kOnBreak) outcomes_.back().break_began = unit.since;
}

void ShiftLog::begin_shift(UnitIndex index, Seconds now, Unit& unit) {
  unit.status = UnitStatus::kAtStation;
  unit.since = now;
  open(index, now, unit);
}

void ShiftLog::end_shift(UnitIndex index, Seconds now, Unit& unit) {
  if (const std::optional<std::size_t> shift = std::exchange(present_[index], std::nullopt))
    outcomes_[*shift].ended = now;
  if (!rosters_[index].empty()) {
    set_duty(rosters_[index], now, unit);
  } else {
    unit.status = unit.duty.is_relieved ? UnitStatus::kAtStation : UnitStatus::kOffDuty;
    // Later than any run looks, but finite, as every time of release is.
    unit.duty = {.shift_start = unit.duty.is_relieved ? now : now + 52 * kWeek};
  }
  if (unit.status == UnitStatus::kAtStation) begin_shift(index, now, unit);
}

void ShiftLog::note_break(UnitIndex index, Seconds now) {
  std::optional<Seconds>& began = outcomes_[present_[index].value()].break_began;
  if (!began) began = now;
}

void ShiftLog::note_interruption(UnitIndex index) {
  outcomes_[present_[index].value()].was_break_interrupted = true;
}

bool ShiftLog::is_behind(Seconds moment) const {
  return std::ranges::any_of(present_, [&](const std::optional<std::size_t>& shift) {
    return shift && outcomes_[*shift].planned.end <= moment;
  });
}

}  // namespace sortie
