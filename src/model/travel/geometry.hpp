#pragma once

#include <cmath>
#include <span>
#include <utility>
#include <vector>

#include "base/simd.hpp"
#include "model/system.hpp"

namespace sortie {

// A position on the flat map, scaled so that distances are seconds of free-flow travel.
struct Point {
  double x = 0;
  double y = 0;
};

inline double distance(Point a, Point b) {
  return std::sqrt((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y));
}

// A place in both forms: on the map for straight trips, and as a site for any others.
struct Spot {
  Point point;
  Site site;
};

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

// A place where a unit comes free, with the routes from there to the stations it may be sent to.
// Unless Travel::is_straight(), it holds only its trips, for SceneDrives to measure from.
class ReleasePoint {
 public:
  ReleasePoint(Point origin, std::span<const Point> stations);

  explicit ReleasePoint(StationTrips trips) : trips_(std::move(trips)) {}

  [[nodiscard]] const StationTrips& trips() const { return trips_; }
  [[nodiscard]] Point origin() const { return origin_; }

  // How near the best route brings a unit to `target`, when it has driven for between `least` and
  // `most` free-flow seconds. A unit that reaches its station stays there.
  [[nodiscard]] double approach(Point target, double least, double most) const;

 private:
  struct Routes {
    Lanes direction_x;
    Lanes direction_y;
    Lanes length;
  };

  Point origin_;
  // Most have only the first, which then needs no memory of its own.
  Routes first_routes_{};
  std::vector<Routes> more_routes_;
  StationTrips trips_;
};

// The system's places, on the flat map and on the roads.
class Geometry {
 public:
  // The system must outlive this.
  explicit Geometry(const System& system);

  [[nodiscard]] Spot spot(const Location& location) const {
    return {point(location), system_.travel.site(location)};
  }
  [[nodiscard]] const Spot& spot(HospitalIndex index) const { return hospital_spots_[index]; }

  // In seconds of free flow.
  [[nodiscard]] double drive(const Spot& from, const Spot& to) const {
    return is_straight_ ? distance(from.point, to.point)
                        : system_.travel.free_flow(from.site, to.site).value();
  }

  // The station that is quickest to drive to, and the one that is quickest to come from.
  [[nodiscard]] StationIndex nearest_station(const Spot& from) const {
    return is_straight_ ? nearest_on_map(from.point) : nearest_by_road(from.site, true);
  }
  [[nodiscard]] StationIndex covering_station(const Spot& scene) const {
    return is_straight_ ? nearest_on_map(scene.point) : nearest_by_road(scene.site, false);
  }

  [[nodiscard]] ReleasePoint release_point(const Spot& origin, StationIndex first,
                                           StationIndex second) const;

  // These have a route to every station.
  [[nodiscard]] const ReleasePoint& hospital(HospitalIndex index) const {
    return hospitals_[index];
  }
  [[nodiscard]] ReleasePoint release_point(const Spot& origin) const;

 private:
  friend class SceneDrives;

  [[nodiscard]] Point point(const Location& location) const;
  [[nodiscard]] StationTrip way(const Site& from, StationIndex station) const;
  [[nodiscard]] StationIndex nearest_on_map(Point point) const;
  [[nodiscard]] StationIndex nearest_by_road(const Site& site, bool starts_there) const;

  const System& system_;
  bool is_straight_;
  FlatMap map_;
  double seconds_per_km_;
  IndexedVector<StationIndex, Point> stations_;
  std::vector<double> station_xs_;  // These are padded to fill the lanes.
  std::vector<double> station_ys_;
  std::vector<Site> station_sites_;
  IndexedVector<HospitalIndex, Spot> hospital_spots_;
  IndexedVector<HospitalIndex, ReleasePoint> hospitals_;
};

}  // namespace sortie
