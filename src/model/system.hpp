#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "model/demand.hpp"
#include "model/location.hpp"
#include "model/service_time.hpp"
#include "model/travel.hpp"
#include "model/types.hpp"

namespace sortie {

struct CallType {
  std::string id;
  double weight = 1;
  Seconds target = Seconds::infinite();
  std::optional<Seconds> max_hold;
  // One entry for each unit type, empty where that type may not serve the call.
  IndexedVector<UnitTypeIndex, std::optional<Cost>> mismatch;
  double transport_probability = 1;
  // The hospitals that take this type. There is at least one if it is ever transported.
  std::vector<HospitalIndex> hospitals;
  ServiceTime scene;
  ServiceTime handover;

  [[nodiscard]] bool is_served_by(UnitTypeIndex type) const { return mismatch[type].has_value(); }
  [[nodiscard]] Cost delay_cost(Seconds delay) const { return Cost(weight * delay.value()); }

  // The objective: a call's penalised response time. The unit type must be one that may serve it.
  [[nodiscard]] Cost cost(UnitTypeIndex type, Seconds response) const {
    return delay_cost(response) + *mismatch[type];
  }
};

struct Station {
  std::string id;
  Location location;
  std::optional<std::size_t> capacity;
};

struct Hospital {
  std::string id;
  Location location;
};

struct Zone {
  std::string id;
  Location centre;
  double radius_km = 0;
};

struct FleetUnit {
  std::string id;
  UnitTypeIndex type;
  StationIndex home;
};

// What stays the same from one decision to the next. It has at least one station. Ids are for
// display only: everything refers to everything else by index.
struct System {
  std::string name;
  IndexedVector<UnitTypeIndex, std::string> unit_types;
  IndexedVector<CallTypeIndex, CallType> call_types;
  IndexedVector<StationIndex, Station> stations;
  IndexedVector<HospitalIndex, Hospital> hospitals;
  IndexedVector<ZoneIndex, Zone> zones;
  std::vector<FleetUnit> fleet;
  std::size_t hospital_choices = 1;
  Travel travel;
  Demand demand;

  // The nearest hospital that takes the type; none if the type is never transported.
  [[nodiscard]] std::optional<HospitalIndex> nearest_hospital(CallTypeIndex type,
                                                              const Location& scene) const;

  // The hospitals that a decision chooses among, nearest first; empty if never transported.
  [[nodiscard]] std::vector<HospitalIndex> hospital_options(CallTypeIndex type,
                                                            const Location& scene) const;

  [[nodiscard]] StationIndex nearest_station(const Location& location) const;

  // The zone with the nearest centre. There must be one.
  [[nodiscard]] ZoneIndex nearest_zone(const Location& location) const;
};

}  // namespace sortie
