#pragma once

#include <cmath>
#include <optional>
#include <span>
#include <vector>

#include "base/simd.hpp"
#include "model/system.hpp"

namespace sortie::itinerary {

// A position on the flat map, scaled so that distances are seconds of free-flow travel.
struct Point {
  double x = 0;
  double y = 0;
};

inline double distance(Point a, Point b) {
  return std::sqrt((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y));
}

// A place where a unit comes free, with the routes from there to the stations it may be sent to.
class Junction {
 public:
  Junction(Point origin, std::span<const Point> stations);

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
  std::vector<Routes> routes_;
};

// The system's places on the flat map.
class Geometry {
 public:
  explicit Geometry(const System& system);

  [[nodiscard]] Point point(const Location& location) const;
  [[nodiscard]] Point station(StationIndex index) const { return stations_[index]; }
  [[nodiscard]] StationIndex nearest_station(Point point) const;

  // These have a route to every station.
  [[nodiscard]] const Junction& hospital(HospitalIndex index) const { return hospitals_[index]; }
  [[nodiscard]] Junction junction(Point origin) const;

 private:
  FlatMap map_;
  double seconds_per_km_;
  IndexedVector<StationIndex, Point> stations_;
  IndexedVector<HospitalIndex, Junction> hospitals_;
};

}  // namespace sortie::itinerary
