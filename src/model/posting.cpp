#include "model/posting.hpp"

#include <algorithm>
#include "model/crews.hpp"

namespace sortie {
namespace {

// A state does not say where a unit has come from. So this holds for any station that it could have
// set out from within the last `span`, on a direct way to its own.
bool may_have_left(const System& system, const Unit& unit, StationIndex station, Seconds now,
                   Seconds span) {
  constexpr Seconds kStillBeside{120};
  constexpr double kDirect = 1.1;
  if (!unit.has_station() || unit.station == station) return false;
  const Travel& travel = system.travel;
  const Location& left = system.stations[station].location;
  const Location& goal = system.stations[unit.station].location;
  if (unit.status == UnitStatus::kAtStation) {
    return now - unit.since < span && now - unit.since + travel.free_flow(left, goal) < span;
  }
  const Seconds driven = travel.free_flow(left, unit.position);
  if (driven >= span) return false;
  return driven < kStillBeside ||
         driven + travel.free_flow(unit.position, goal) < kDirect * travel.free_flow(left, goal);
}

// For its break, or at home.
bool is_wanted_soon(const Unit& unit, Seconds now) {
  return unit.duty.shift_end - now < kNoMoveUpsWithin ||
         (unit.duty.meal && unit.duty.meal->until - now < kNoMoveUpsWithin);
}

}  // namespace

MoveUps::MoveUps(const Guards& guards, const Plan& plan)
    : guards_(guards), plan_(plan), just_left_(plan.system().stations.size()) {}

bool MoveUps::may_move(UnitIndex unit) const {
  const Unit& moved = plan_.state().units[unit];
  if (!moved.has_station() || plan_.order_for(unit) != nullptr) return false;
  if (is_wanted_soon(moved, plan_.state().now)) return false;
  for (const CallIndex call : plan_.state().calls.indices()) {
    const Objective& cost = plan_.system().call_types[plan_.state().calls[call].type].cost;
    if (guards_.are_usual && plan_.is_waiting(call) && cost.is_suited(moved.type)) return false;
  }
  if (guards_.rest <= Seconds{}) return true;
  return moved.status == UnitStatus::kAtStation && plan_.state().now - moved.since >= guards_.rest;
}

bool MoveUps::allows(const StationOrder& move) const {
  const System& system = plan_.system();
  const State& state = plan_.state();
  const Unit& unit = state.units[move.unit];
  if (move.station == unit.station || !plan_.has_room(move.station) ||
      !system.travel.has_route(unit.position, system.stations[move.station].location) ||
      expected_travel(system, state, move) > guards_.max_move_up ||
      !is_within_reach(guards_, system, state, move)) {
    return false;
  }
  std::optional<bool>& just_left = just_left_[move.station];
  if (!just_left) {
    just_left = std::ranges::any_of(state.units, [&](const Unit& other) {
      return may_have_left(system, other, move.station, state.now, guards_.rest);
    });
  }
  return !*just_left;
}

}  // namespace sortie
