#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "model/travel/travel.hpp"
#include "solve/stage/part_way.hpp"

namespace sortie::itinerary {

// The way to a station, in seconds of free flow.
struct StationTrip {
  StationIndex station;
  double length = 0;
};

// A place where a unit comes free, with the ways to the stations that it may be sent to.
struct StationTrips {
  Site origin;
  std::vector<StationTrip> ways;
};

struct DriveRange {
  double least = 0;
  double most = 0;
};

// Free-flow times to the scenes of one scenario, unless Travel::is_straight(). They include the
// turnout of a unit that is at a station. Nothing here relies on the triangle inequality.
class RoadDrives {
 public:
  // The arguments must outlive this.
  RoadDrives(const Travel& travel, std::span<const Site> stations)
      : travel_(travel), stations_(stations) {}

  // Scenes are numbered from 0. `turnout` is as free-flow time.
  void add_scene(const Site& site, double turnout);

  [[nodiscard]] double turnout(std::size_t scene) const { return scenes_[scene].turnout; }
  [[nodiscard]] double direct(const Site& from, std::size_t scene) const {
    return travel_.free_flow(from, scenes_[scene].site).value();
  }

  // For a unit that has driven so long on one way, or on the best of several.
  [[nodiscard]] double via(const Site& from, const StationTrip& way, double driven,
                           std::size_t scene) const {
    return part_way(way, direct(from, scene), scene).drive_after(driven);
  }
  [[nodiscard]] double approach(const StationTrips& trips, double driven, std::size_t scene) const;

  // Bounds on that for any time driven from `least` to `most`, where no time means a direct drive.
  [[nodiscard]] DriveRange range(const StationTrips& trips, double least, double most,
                                 std::size_t scene) const;

 private:
  struct Scene {
    Site site;
    double turnout = 0;
  };

  [[nodiscard]] PartWay part_way(const StationTrip& way, double from_start,
                                 std::size_t scene) const {
    return {way.length, from_start, from_stations_[scene * stations_.size() + way.station.value()],
            turnout(scene)};
  }

  const Travel& travel_;
  std::span<const Site> stations_;
  std::vector<Scene> scenes_;
  std::vector<double> from_stations_;  // By scene, then station.
};

}  // namespace sortie::itinerary
