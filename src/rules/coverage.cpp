#include "rules/coverage.hpp"

namespace sortie {

Coverage::Coverage(const System& system, Seconds threshold, double busy_fraction)
    : system_(&system),
      threshold_(threshold),
      busy_fraction_(busy_fraction),
      forecast_(system),
      drives_(system),
      station_zones_(system.stations.size()),
      shares_{1 - busy_fraction} {}

Coverage::Zones Coverage::zones_of(const Unit& unit) {
  if (unit.status == UnitStatus::kAtStation &&
      unit.position == system_->stations[unit.station].location) {
    return zones_of(unit.station);
  }
  find_zones(unit.position, usual_turnout(*system_, unit), unit_zones_);
  return unit_zones_;
}

void Coverage::reset(Seconds now) {
  calls_ = &forecast_.at(now);
  if (drives_.set_clock(now)) station_zones_.assign(system_->stations.size(), std::nullopt);
  counts_.assign(system_->zones.size(), 0);
  units_ = 0;
}

void Coverage::find_zones(const Location& from, Seconds turnout,
                          std::vector<ZoneIndex>& zones) const {
  const Seconds allowed = threshold_ - turnout;
  zones.clear();
  drives_.for_each(from, [&](ZoneIndex zone, Seconds drive) {
    if (drive <= allowed) zones.push_back(zone);
  });
}

double Coverage::marginal(Zones zones, std::uint32_t left_out) const {
  double sum = 0;
  for (const ZoneIndex zone : zones) sum += (*calls_)[zone] * shares_[counts_[zone] - left_out];
  return sum;
}

}  // namespace sortie
