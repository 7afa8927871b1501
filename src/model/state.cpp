#include "model/state.hpp"

namespace sortie {

IndexedVector<StationIndex, std::size_t> station_occupancy(const System& system,
                                                           const State& state) {
  IndexedVector<StationIndex, std::size_t> occupancy(system.stations.size(), 0);
  for (const Unit& unit : state.units) {
    if (unit.has_station()) ++occupancy[unit.station];
  }
  for (const StationIndex station : state.held_places) ++occupancy[station];
  return occupancy;
}

IndexedVector<StationIndex, bool> stations_with_room(const System& system, const State& state) {
  const auto occupancy = station_occupancy(system, state);
  IndexedVector<StationIndex, bool> room(system.stations.size(), true);
  for (const StationIndex station : room.indices()) {
    const std::optional<std::size_t>& capacity = system.stations[station].capacity;
    room[station] = !capacity || occupancy[station] < *capacity;
  }
  return room;
}

}  // namespace sortie
