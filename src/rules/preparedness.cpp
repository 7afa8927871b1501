#include "rules/preparedness.hpp"

#include <algorithm>
#include <limits>

namespace sortie {

Preparedness::Preparedness(const System& system)
    : system_(&system),
      forecast_(system),
      drives_(system),
      station_nearness_(system.stations.size()) {}

const ZoneValues& Preparedness::nearness(StationIndex station) {
  ZoneValues& values = station_nearness_[station];
  if (values.empty()) measure(system_->stations[station].location, system_->travel.turnout, values);
  return values;
}

const ZoneValues& Preparedness::nearness(const Unit& unit) {
  if (unit.status == UnitStatus::kAtStation &&
      unit.position == system_->stations[unit.station].location) {
    return nearness(unit.station);
  }
  measure(unit.position, usual_turnout(*system_, unit), unit_nearness_);
  return unit_nearness_;
}

void Preparedness::reset(Seconds now) {
  calls_ = &forecast_.at(now);
  if (drives_.set_clock(now)) station_nearness_.assign(system_->stations.size(), {});
  total_.assign(system_->zones.size(), 0);
}

void Preparedness::add(const ZoneValues& nearness) {
  for (const ZoneIndex zone : total_.indices()) total_[zone] += nearness[zone];
}

void Preparedness::measure(const Location& from, Seconds turnout, ZoneValues& nearness) const {
  nearness.resize(system_->zones.size());
  drives_.for_each(from, [&](ZoneIndex zone, Seconds drive) {
    nearness[zone] = 1 / std::max(turnout + drive, kShortestTrip).value();
  });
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
