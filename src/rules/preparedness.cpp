#include "rules/preparedness.hpp"

#include <algorithm>
#include <limits>

namespace sortie {

Preparedness::Preparedness(const System& system)
    : system_(&system), forecast_(system), station_nearness_(system.stations.size()) {}

const ZoneValues& Preparedness::nearness(StationIndex station) {
  ZoneValues& values = station_nearness_[station];
  if (values.empty()) measure(system_->stations[station].location, values);
  return values;
}

const ZoneValues& Preparedness::nearness(const Unit& unit) {
  if (unit.has_station() && unit.position == system_->stations[unit.station].location) {
    return nearness(unit.station);
  }
  measure(unit.position, unit_nearness_);
  return unit_nearness_;
}

void Preparedness::reset(Seconds now) {
  calls_ = &forecast_.at(now);
  total_.assign(system_->zones.size(), 0);
}

void Preparedness::add(const ZoneValues& nearness) {
  for (const ZoneIndex zone : total_.indices()) total_[zone] += nearness[zone];
}

void Preparedness::measure(const Location& from, ZoneValues& nearness) const {
  nearness.resize(system_->zones.size());
  for (const ZoneIndex zone : nearness.indices()) {
    const Seconds trip = system_->travel.expected(from, system_->zones[zone].centre);
    nearness[zone] = 1 / std::max(trip, kShortestTrip).value();
  }
}

double Preparedness::worst_zone(const ZoneValues& change, double sign) const {
  constexpr double kNone = std::numeric_limits<double>::infinity();
  double worst = kNone;
  for (const ZoneIndex zone : total_.indices()) {
    const double calls = (*calls_)[zone];
    if (calls > 0) worst = std::min(worst, (total_[zone] + sign * change[zone]) / calls);
  }
  // With no demand every set is as good as any other, and distance decides.
  return worst < kNone ? worst : 0;
}

}  // namespace sortie
