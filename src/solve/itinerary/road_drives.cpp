#include "solve/itinerary/road_drives.hpp"

#include <algorithm>
#include <limits>

namespace sortie::itinerary {
namespace {

constexpr double kNoDrive = std::numeric_limits<double>::infinity();

}  // namespace

void RoadDrives::add_scene(const Site& site, double turnout) {
  scenes_.push_back({site, turnout});
  for (const Site& station : stations_)
    from_stations_.push_back(direct(station, scenes_.size() - 1));
}

double RoadDrives::approach(const StationTrips& trips, double driven, std::size_t scene) const {
  const double from_start = direct(trips.origin, scene);
  double nearest = kNoDrive;
  for (const StationTrip& way : trips.ways) {
    nearest = std::min(nearest, part_way(way, from_start, scene).drive_after(driven));
  }
  return nearest;
}

// Along one way the drive is linear up to the station, where it jumps by the turnout. So its
// extremes lie at the ends of the range, or just short of the station.
DriveRange RoadDrives::range(const StationTrips& trips, double least, double most,
                             std::size_t scene) const {
  const double from_start = direct(trips.origin, scene);
  // Rounding must not carry a unit across a jump unseen.
  constexpr double kRounding = 1e-6;
  least = std::max(least - kRounding, 0.0);
  most += kRounding;
  DriveRange range{kNoDrive, kNoDrive};
  for (const StationTrip& way : trips.ways) {
    const PartWay along = part_way(way, from_start, scene);
    const double first = along.drive_after(least);
    const double last = along.drive_after(most);
    const bool arrives = least < way.length && way.length <= most;
    range.least = std::min({range.least, first, arrives ? along.from_station : last});
    range.most = std::min(range.most, std::max(first, last));
  }
  if (least > 0) return range;
  return {std::min(range.least, from_start), std::max(range.most, from_start)};
}

}  // namespace sortie::itinerary
