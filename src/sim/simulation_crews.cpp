// The part of a simulation that ends shifts and rests.
#include <algorithm>

#include "sim/simulation.hpp"

namespace sortie {

// When a crew will go off duty unless it is given another order: at home, and with its shift over.
Seconds Simulation::end_of_shift(UnitIndex index) const {
  const Unit& unit = state_.units[index];
  if (!unit.is_available() || (unit.home && !(unit.has_station() && unit.station == unit.home)))
    return Seconds::infinite();
  const bool is_on_way = unit.home && unit.status == UnitStatus::kToStation;
  return std::max(unit.duty.shift_end, is_on_way ? courses_[index].phase.end : state_.now);
}

std::optional<UnitIndex> Simulation::first_to_leave(Seconds by) const {
  const std::optional<UnitIndex> first =
      least_by(state_.units.indices(), [&](UnitIndex unit) { return end_of_shift(unit); });
  return first && end_of_shift(*first) <= by ? first : std::nullopt;
}

void Simulation::end_shift(UnitIndex index) {
  Unit& unit = state_.units[index];
  if (!unit.has_station()) unit.station = system_.nearest_station(unit.position);
  shifts_.end_shift(index, state_.now, unit);
  begin_idling(index, state_.now);
}

// So that no state shows a rest that is over, and crews that change together raise one event.
void Simulation::change_crews_now() {
  for (const UnitIndex index : state_.units.indices()) {
    if (state_.units[index].is_resting() && releases_[index] <= state_.now) end_rest(index);
    const auto* freed = std::get_if<UnitFreeEvent>(&state_.event);
    if (end_of_shift(index) > state_.now) continue;
    if (freed != nullptr && freed->unit == index) state_.event = ReviewEvent{};
    end_shift(index);
  }
}

void Simulation::end_rest(UnitIndex index) {
  releases_[index] = Seconds::infinite();
  Unit& unit = state_.units[index];
  if (unit.status == UnitStatus::kOffDuty) {
    shifts_.begin_shift(index, state_.now, unit);
  } else {
    unit.status = UnitStatus::kAtStation;
    unit.since = state_.now;
    unit.duty.meal.reset();
  }
  begin_idling(index, state_.now);
}

}  // namespace sortie
