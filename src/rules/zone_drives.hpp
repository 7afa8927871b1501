#pragma once

#include <utility>

#include "model/state.hpp"

namespace sortie {

// The expected time to reach the centre of each zone, for the rules' measures of cover. Those count
// calls of all types together, so this is the time for the type that is driven to fastest.
class ZoneDrives {
 public:
  explicit ZoneDrives(const System& system)
      : travel_(&system.travel), speed_factor_(system.greatest_speed_factor()) {
    centres_.reserve(system.zones.size());
    for (const Zone& zone : system.zones) centres_.add(travel_->site(zone.centre));
  }

  // Returns whether the times have changed.
  bool set_clock(Seconds now) {
    const double slowness = travel_->traffic.slowness(now) / speed_factor_;
    return std::exchange(slowness_, slowness) != slowness;
  }

  // Passes `visit` each zone and the drive to it, without turnout.
  template <typename Visit>
  void for_each(const Location& from, const Visit& visit) const {
    const auto drive = travel_->expected_at(slowness_);
    const Site origin = travel_->site(from);
    for (const ZoneIndex zone : centres_.indices()) visit(zone, drive(origin, centres_[zone]));
  }

 private:
  const Travel* travel_;
  double speed_factor_;
  double slowness_ = 1 / speed_factor_;
  IndexedVector<ZoneIndex, Site> centres_;
};

}  // namespace sortie
