#include "sim/world.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <string_view>
#include <utility>

#include "model/id_order.hpp"
#include "sim/shift_log.hpp"

namespace sortie {

std::vector<StationIndex> stations_of_fleet(const System& system, std::size_t size) {
  IndexedVector<StationIndex, bool> is_home(system.stations.size(), false);
  for (std::size_t unit = 0; unit < size; ++unit) is_home[system.fleet[unit].home] = true;
  std::vector<StationIndex> stations;
  for (const StationIndex station : system.stations.indices()) {
    if (station.value() < size || is_home[station]) stations.push_back(station);
  }
  return stations;
}

System with_fleet(const System& system, std::size_t size) {
  System smaller = system;
  smaller.stations.clear();
  IndexedVector<StationIndex, StationIndex> renumbered(system.stations.size());
  for (const StationIndex station : stations_of_fleet(system, size)) {
    renumbered[station] = smaller.stations.add(system.stations[station]);
  }
  smaller.fleet.resize(size);
  for (FleetUnit& unit : smaller.fleet) unit.home = renumbered[unit.home];
  return smaller;
}

FleetPlaces fleet_places(const System& system) {
  FleetPlaces places(system.fleet.size());
  std::iota(places.begin(), places.end(), std::size_t{0});
  std::ranges::sort(places, id_before,
                    [&](std::size_t place) { return std::string_view(system.fleet[place].id); });
  return places;
}

State fleet_at_home(const System& system, Seconds now) {
  State state{.now = now};
  for (const std::size_t place : fleet_places(system)) {
    const FleetUnit& unit = system.fleet[place];
    state.units.add({.id = unit.id,
                     .type = unit.type,
                     .status = UnitStatus::kAtStation,
                     .position = system.stations[unit.home].location,
                     .station = unit.home,
                     .home = unit.home,
                     .since = now});
    if (!unit.shifts.empty()) set_duty(unit.shifts, now, state.units.back());
  }
  return state;
}

std::vector<FutureCall> draw_world(const System& system, Seconds from, Seconds to,
                                   std::uint64_t seed, std::size_t replication) {
  std::vector<FutureCall> calls =
      draw_arrivals(system, from, to, RandomStream(seed, Purpose::kWorld).branch(replication));
  draw_times_to_dispatch(system, seed, replication, calls);
  return calls;
}

// The calls take their labels from 0 upwards.
RandomStream departure_stream(std::uint64_t seed, std::size_t replication, Departure departure) {
  return RandomStream(seed, Purpose::kWorld)
      .branch(replication)
      .branch(UINT64_MAX - static_cast<std::uint64_t>(departure));
}

void draw_times_to_dispatch(const System& system, std::uint64_t seed, std::size_t replication,
                            std::vector<FutureCall>& calls) {
  RandomStream stream = departure_stream(seed, replication, Departure::kTimesToDispatch);
  Seconds time;
  for (FutureCall& call : calls) {
    const CallType& type = system.call_types[call.plan.value_or(call.type)];
    if (!call.is_further_need) time = type.time_to_dispatch.remaining(stream.exponential());
    call.time_to_dispatch = time;
  }
}

void make_service_lognormal(const System& system, double spread, const RandomStream& stream,
                            std::vector<FutureCall>& calls) {
  const double variance = elementary::log(1 + spread * spread);  // Of the logarithm.
  for (std::size_t number = 0; number < calls.size(); ++number) {
    // Box and Muller's pair of independent normal draws.
    RandomStream own = stream.branch(number);
    const double radius = std::sqrt(2 * variance * own.exponential());
    const elementary::Direction angle = elementary::direction(360 * own.uniform());
    const CallType& type = system.call_types[calls[number].type];
    Draws& draws = calls[number].draws;
    draws.scene = type.scene.mean_remaining() * elementary::exp(radius * angle.cos - variance / 2);
    draws.handover =
        type.handover.mean_remaining() * elementary::exp(radius * angle.sin - variance / 2);
  }
}

Scenario scenario_of(const System& system, std::vector<FutureCall> calls, Seconds end) {
  Scenario scenario{.end = end, .arrivals = std::move(calls)};
  scenario.units.resize(system.fleet.size());
  return scenario;
}

}  // namespace sortie
