#include "model/system.hpp"

#include <algorithm>
#include <utility>

namespace sortie {

std::optional<HospitalIndex> System::nearest_hospital(CallTypeIndex type,
                                                      const Location& scene) const {
  std::optional<HospitalIndex> nearest;
  if (call_types[type].transport_probability <= 0) return nearest;
  Seconds least = Seconds::infinite();
  for (const HospitalIndex hospital : call_types[type].hospitals) {
    const Seconds trip = travel.free_flow(scene, hospitals[hospital].location);
    if (trip < least) {
      least = trip;
      nearest = hospital;
    }
  }
  return nearest;
}

std::vector<HospitalIndex> System::hospital_options(CallTypeIndex type,
                                                    const Location& scene) const {
  if (call_types[type].transport_probability <= 0) return {};
  std::vector<std::pair<Seconds, HospitalIndex>> trips;
  trips.reserve(call_types[type].hospitals.size());
  for (const HospitalIndex hospital : call_types[type].hospitals) {
    trips.emplace_back(travel.free_flow(scene, hospitals[hospital].location), hospital);
  }
  std::vector<HospitalIndex> options(std::min(hospital_choices, trips.size()));
  const auto last = trips.begin() + static_cast<std::ptrdiff_t>(options.size());
  std::partial_sort(trips.begin(), last, trips.end());
  std::transform(trips.begin(), last, options.begin(), [](auto trip) { return trip.second; });
  return options;
}

StationIndex System::nearest_station(const Location& location) const {
  StationIndex nearest;
  Seconds least = Seconds::infinite();
  for (const StationIndex station : stations.indices()) {
    const Seconds trip = travel.free_flow(location, stations[station].location);
    if (trip < least) {
      least = trip;
      nearest = station;
    }
  }
  return nearest;
}

ZoneIndex System::nearest_zone(const Location& location) const {
  ZoneIndex nearest;
  double least = distance_km(location, zones[nearest].centre);
  for (const ZoneIndex zone : zones.indices()) {
    const double distance = distance_km(location, zones[zone].centre);
    if (distance < least) {
      least = distance;
      nearest = zone;
    }
  }
  return nearest;
}

}  // namespace sortie
