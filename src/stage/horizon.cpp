#include "stage/horizon.hpp"

#include <algorithm>

namespace sortie {
namespace {

constexpr Seconds kDispatchGrace{1800};
constexpr Seconds kFurtherWait{1800};

Cost middle_mismatch(const CallType& type, const IndexedVector<UnitTypeIndex, bool>& in_service) {
  Cost least = Cost::infinite();
  Cost worst;
  for (const UnitTypeIndex unit_type : in_service.indices()) {
    if (!in_service[unit_type] || !type.is_served_by(unit_type)) continue;
    least = std::min(least, *type.mismatch[unit_type]);
    worst = std::max(worst, *type.mismatch[unit_type]);
  }
  return (std::min(least, worst) + worst) / 2;
}

}  // namespace

Seconds mean_job_time(const System& system) {
  Seconds total;
  for (const CallTypeIndex index : system.call_types.indices()) {
    const CallType& type = system.call_types[index];
    const auto calls = system.demand.expected_calls_by_zone({}, kWeek, index);
    for (const ZoneIndex zone : calls.indices()) {
      if (calls[zone] <= 0) continue;
      const Location& scene = system.zones[zone].centre;
      const Location& station = system.stations[system.covering_station(scene)].location;
      Seconds job = system.travel.turnout +
                    system.travel.expected(station, scene) / type.speed_factor +
                    type.scene.mean_remaining();
      if (const auto hospital = system.nearest_hospital(index, scene)) {
        const Seconds trip = system.travel.expected(scene, system.hospitals[*hospital].location) /
                             type.transport_speed_factor;
        job += (trip + type.handover.mean_remaining()) * type.transport_probability;
      }
      total += job * calls[zone];
    }
  }
  return system.demand.calls_per_week() > 0 ? total / system.demand.calls_per_week() : kHour;
}

HorizonEnd::HorizonEnd(const System& system, const State& state, const Scenario& scenario)
    : system_(system), last_dispatch_(scenario.end + kDispatchGrace) {
  IndexedVector<UnitTypeIndex, bool> in_service(system.unit_types.size(), false);
  for (const Unit& unit : state.units) in_service[unit.type] = true;
  for (const CallType& type : system.call_types) {
    likely_mismatch_.add(middle_mismatch(type, in_service));
  }
}

Cost HorizonEnd::unserved_cost(CallTypeIndex type, const Location& scene, Seconds received) const {
  const Location& station = system_.stations[system_.covering_station(scene)].location;
  const Seconds arrival = last_dispatch_ + kFurtherWait + system_.travel.turnout +
                          2 * system_.expected_drive(type, station, scene, received);
  return system_.call_types[type].delay_cost(arrival - received) + likely_mismatch_[type];
}

}  // namespace sortie
