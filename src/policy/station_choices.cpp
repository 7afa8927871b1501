#include "policy/station_choices.hpp"

#include <algorithm>
#include <utility>

#include "model/id_order.hpp"
#include "model/posting.hpp"
#include "policy/move_up.hpp"

namespace sortie {
namespace {

std::size_t departures(const Plan& plan, StationIndex station) {
  if (!plan.system().stations[station].capacity) return 0;  // They would not matter.
  return static_cast<std::size_t>(std::ranges::count_if(plan.orders(), [&](const Order& order) {
    const std::optional<UnitIndex> unit = unit_of(order);
    return unit && plan.state().units[*unit].has_station() &&
           plan.state().units[*unit].station == station;
  }));
}

// Places that other orders empty are given out only if no station has room otherwise.
IndexedVector<StationIndex, bool> stations_with_room(const Plan& plan) {
  IndexedVector<StationIndex, bool> has_room;
  for (const StationIndex station : plan.system().stations.indices())
    has_room.add(has_room_in_any_sequence(plan, station));
  if (std::ranges::find(has_room, true) != has_room.end()) return has_room;
  for (const StationIndex station : has_room.indices()) has_room[station] = plan.has_room(station);
  return has_room;
}

void offer(Question& question, const Guards& guards, const Plan& plan, const StationOrder& order,
           Cost disturbance = {}) {
  const Seconds drive = expected_travel(plan.system(), plan.state(), order);
  question.add(order, disturbance + Cost(guards.drive_cost * drive.value()));
}

}  // namespace

bool has_room_in_any_sequence(const Plan& plan, StationIndex station) {
  return plan.has_room(station, departures(plan, station));
}

void add_stations(Question& question, const Guards& guards, const Plan& plan, UnitIndex unit) {
  const System& system = plan.system();
  const State& state = plan.state();
  std::vector<std::pair<Seconds, StationIndex>> trips;
  for (const StationIndex station : system.stations.indices()) {
    if (plan.has_room(station))
      trips.emplace_back(expected_travel(system, state, StationOrder{unit, station}), station);
  }
  std::ranges::sort(trips, [&](const auto& a, const auto& b) {
    return a.first != b.first
               ? a.first < b.first
               : id_before(system.stations[a.second].id, system.stations[b.second].id);
  });
  const IndexedVector<StationIndex, bool> has_room = stations_with_room(plan);
  const auto is_usual = [&](StationIndex station) {
    return has_room[station] && is_within_reach(guards, system, state, {unit, station}) &&
           system.travel.has_route(state.units[unit].position, system.stations[station].location);
  };
  const bool has_near_one = std::ranges::any_of(trips, [&](const auto& trip) {
    return trip.first <= guards.max_drive && is_usual(trip.second);
  });
  for (const auto& [trip, station] : trips) {
    // Failing that, the nearest is allowed however far it is, and even if no route leads there.
    if (is_usual(station) || (!has_near_one && station == trips.front().second))
      offer(question, guards, plan, {unit, station});
  }
}

std::optional<Question> ask_move_up(const Guards& guards, const Plan& plan, const State& after,
                                    Cost disturbance) {
  const System& system = plan.system();
  const MoveUps moves(guards, plan);
  IndexedVector<UnitIndex, bool> movable;
  for (const UnitIndex index : after.units.indices()) {
    const StationIndex own = after.units[index].station;
    // A unit at an overfull station could not be ordered to stay there.
    movable.add(moves.may_move(index) && plan.occupancy(own) + departures(plan, own) <=
                                             system.stations[own].capacity.value_or(SIZE_MAX));
  }
  const std::optional<MoveUp> move =
      propose_move_up(system, after, movable, stations_with_room(plan), moves);
  if (!move) return std::nullopt;
  Question question{.alternatives = {StationOrder{move->unit, after.units[move->unit].station}}};
  for (const StationIndex station : move->stations)
    offer(question, guards, plan, {move->unit, station}, disturbance);
  return question;
}

}  // namespace sortie
