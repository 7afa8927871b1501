#include "model/travel/scene_drives.hpp"

#include <algorithm>
#include <limits>

namespace sortie {
namespace {

constexpr double kNoDrive = std::numeric_limits<double>::infinity();

}  // namespace

void SceneDrives::add_scene(const Spot& spot, double turnout) {
  const SceneIndex scene = scenes_.add({spot, turnout});
  if (is_straight_) return;
  for (const Site& station : geometry_.station_sites_)
    from_stations_.push_back(by_road(station, scene));
}

double SceneDrives::by_road(const Site& from, SceneIndex scene) const {
  return geometry_.system_.travel.free_flow(from, scenes_[scene].spot.site).value();
}

double SceneDrives::road_approach(const StationTrips& trips, double driven,
                                  SceneIndex scene) const {
  const double from_start = by_road(trips.origin, scene);
  double nearest = kNoDrive;
  for (const StationTrip& way : trips.ways) {
    nearest = std::min(nearest, part_way(way, from_start, scene).drive_after(driven));
  }
  return nearest;
}

// Along one way the drive is linear up to the station, where it jumps by the turnout. So its
// least lies at an end of the range, or just short of the station.
double SceneDrives::least_road_approach(const StationTrips& trips, double from_start, double least,
                                        double most, SceneIndex scene) const {
  // Rounding must not carry a unit across a jump unseen.
  constexpr double kRounding = 1e-6;
  least = std::max(least - kRounding, 0.0);
  most += kRounding;
  double nearest = kNoDrive;
  if (least == 0) nearest = from_start;
  for (const StationTrip& way : trips.ways) {
    const PartWay along = part_way(way, from_start, scene);
    const double first = along.drive_after(least);
    const double last = along.drive_after(most);
    const bool arrives = least < way.length && way.length <= most;
    nearest = std::min({nearest, first, arrives ? along.from_station : last});
  }
  return nearest;
}

}  // namespace sortie
