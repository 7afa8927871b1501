#include "model/system.hpp"

#include <algorithm>
#include <utility>

namespace sortie {

namespace {

template <typename Trip>
StationIndex quickest_station(const System& system, const Trip& trip_of) {
  StationIndex nearest;
  Seconds least = Seconds::infinite();
  for (const StationIndex station : system.stations.indices()) {
    const Seconds trip = trip_of(system.stations[station].location);
    if (trip < least) {
      least = trip;
      nearest = station;
    }
  }
  return nearest;
}

}  // namespace

double System::greatest_speed_factor() const {
  const auto fastest = std::ranges::max_element(call_types, {}, &CallType::speed_factor);
  return fastest == call_types.end() ? 1 : fastest->speed_factor;
}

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
  return quickest_station(
      *this, [&](const Location& station) { return travel.free_flow(location, station); });
}

StationIndex System::covering_station(const Location& scene) const {
  return quickest_station(
      *this, [&](const Location& station) { return travel.free_flow(station, scene); });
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
