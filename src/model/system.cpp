#include "model/system.hpp"

#include <algorithm>
#include <utility>

namespace sortie {

double System::greatest_speed_factor() const {
  const auto fastest = std::ranges::max_element(call_types, {}, &CallType::speed_factor);
  return fastest == call_types.end() ? 1 : fastest->speed_factor;
}

IndexedVector<CallTypeIndex, bool> System::urgent_types() const {
  IndexedVector<CallTypeIndex, bool> urgent;
  if (call_types.empty()) return urgent;
  const auto [lightest, heaviest] = std::ranges::minmax_element(call_types, {}, &CallType::weight);
  for (const CallType& type : call_types) {
    urgent.add(type.urgent.value_or(type.weight() > lightest->weight() ||
                                    type.weight() == heaviest->weight()));
  }
  return urgent;
}

std::optional<HospitalIndex> System::nearest_hospital(CallTypeIndex type,
                                                      const Location& scene) const {
  if (call_types[type].transport_probability <= 0) return std::nullopt;
  return least_by(call_types[type].hospitals, [&](HospitalIndex hospital) {
    return travel.free_flow(scene, hospitals[hospital].location);
  });
}

StationIndex System::nearest_station(const Location& location) const {
  const auto trip = [&](StationIndex to) {
    return travel.free_flow(location, stations[to].location);
  };
  return least_by(stations.indices(), trip).value_or(StationIndex{});
}

StationIndex System::covering_station(const Location& scene) const {
  const auto trip = [&](StationIndex from) {
    return travel.free_flow(stations[from].location, scene);
  };
  return least_by(stations.indices(), trip).value_or(StationIndex{});
}

ZoneIndex System::nearest_zone(const Location& location) const {
  using Kilometres = Quantity<struct KilometresTag>;
  const auto gap = [&](ZoneIndex zone) {
    return Kilometres(distance_km(location, zones[zone].centre));
  };
  return least_by(zones.indices(), gap).value_or(ZoneIndex{});
}

}  // namespace sortie
