#pragma once

#include <cstddef>
#include <vector>

#include "model/travel/geometry.hpp"
#include "model/travel/part_way.hpp"

namespace sortie {

// Free-flow seconds to the scenes of one scenario, from units that stand or are on their way to a
// station. They include the turnout of a unit that is at one. Nothing here relies on the triangle
// inequality.
class SceneDrives {
 public:
  // The geometry must outlive this.
  SceneDrives(const Geometry& geometry, std::size_t scene_count)
      : geometry_(geometry), is_straight_(geometry.is_straight_) {
    scenes_.reserve(scene_count);
  }

  // `turnout` is as free-flow time.
  void add_scene(const Spot& spot, double turnout);

  [[nodiscard]] double direct(const Spot& from, bool turns_out, SceneIndex scene) const {
    if (is_straight_) return distance(from.point, scenes_[scene].spot.point);
    return by_road(from.site, scene) + (turns_out ? scenes_[scene].turnout : 0);
  }

  // A function that gives the drive to a scene after so many seconds on the way to a station.
  [[nodiscard]] auto on_way(const Spot& from, StationIndex station, double pace) const {
    const Point to = geometry_.stations_[station];
    const StationTrip way = is_straight_ ? StationTrip{station, distance(from.point, to)}
                                         : geometry_.way(from.site, station);
    return [this, from, to, way, pace, trip = way.length * pace](double time, SceneIndex scene) {
      if (!is_straight_)
        return part_way(way, by_road(from.site, scene), scene).drive_after(time / pace);
      const double share = time < trip ? time / trip : 1;
      const Point start = from.point;
      return distance({start.x + share * (to.x - start.x), start.y + share * (to.y - start.y)},
                      scenes_[scene].spot.point);
    };
  }

  // For a unit that has driven so long towards the best of its stations, or has not set out.
  [[nodiscard]] double direct(const ReleasePoint& from, SceneIndex scene) const {
    return is_straight_ ? distance(from.origin(), scenes_[scene].spot.point)
                        : by_road(from.trips().origin, scene);
  }
  [[nodiscard]] double approach(const ReleasePoint& from, double driven, SceneIndex scene) const {
    return is_straight_ ? from.approach(scenes_[scene].spot.point, driven, driven)
                        : road_approach(from.trips(), driven, scene);
  }

  // A bound on that for any time driven from `least` to `most`, where no time means the `direct`
  // drive.
  [[nodiscard]] double least_approach(const ReleasePoint& from, double direct, double least,
                                      double most, SceneIndex scene) const {
    return is_straight_ ? from.approach(scenes_[scene].spot.point, least, most)
                        : least_road_approach(from.trips(), direct, least, most, scene);
  }

 private:
  struct Scene {
    Spot spot;
    double turnout = 0;
  };

  [[nodiscard, gnu::pure]] double by_road(const Site& from, SceneIndex scene) const;
  [[nodiscard, gnu::pure]] double road_approach(const StationTrips& trips, double driven,
                                                SceneIndex scene) const;
  [[nodiscard, gnu::pure]] double least_road_approach(const StationTrips& trips, double from_start,
                                                      double least, double most,
                                                      SceneIndex scene) const;
  [[nodiscard]] PartWay part_way(const StationTrip& way, double from_start,
                                 SceneIndex scene) const {
    const std::size_t cell = scene.value() * geometry_.stations_.size() + way.station.value();
    return {way.length, from_start, from_stations_[cell], scenes_[scene].turnout};
  }

  const Geometry& geometry_;
  bool is_straight_;
  IndexedVector<SceneIndex, Scene> scenes_;
  std::vector<double> from_stations_;  // By scene, then station. Empty if trips are straight.
};

}  // namespace sortie
