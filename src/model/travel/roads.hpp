#pragma once

#include <optional>
#include <vector>

#include "model/travel/nearest_point.hpp"
#include "model/types.hpp"

namespace sortie {

// A location and the point of the matrix that is nearest to it, found once for many trips.
struct Site {
  Location location;
  PointIndex point;
};

// Driving times from a matrix over some points. They need not be symmetric, nor obey the triangle
// inequality.
//
// A trip between any two locations takes the time between their nearest points, corrected for how
// much longer or shorter its own straight line is. The correction is at the local speed, or at the
// straight-line speed between those points if that is higher, so no time is negative.
class Roads {
 public:
  // How much longer than the longest route a trip with no route is taken to be. That makes it a
  // last resort, and keeps every cost finite.
  static constexpr Seconds kNoRoutePenalty = 6 * kHour;

  // `times` has a row for each origin, and is infinite where there is no route. Its diagonal is not
  // used. There must be at least one point.
  Roads(IndexedVector<PointIndex, Location> points, std::vector<Seconds> times,
        double local_speed_kmh);

  [[nodiscard]] const IndexedVector<PointIndex, Location>& points() const {
    return nearest_.points();
  }
  [[nodiscard]] Site site(const Location& location) const {
    return {location, nearest_.to(location)};
  }

  // None if there is no route.
  [[nodiscard]] std::optional<Seconds> entry(PointIndex from, PointIndex to) const;

  // Being pure lets the loops that call these only if there is a matrix stay tight without one.
  [[nodiscard, gnu::pure]] Seconds between(const Site& from, const Site& to) const;
  [[nodiscard, gnu::pure]] Seconds between(const Location& from, const Location& to) const;

  [[nodiscard, gnu::pure]] bool has_route(const Location& from, const Location& to) const;

 private:
  [[nodiscard]] Seconds time(PointIndex from, PointIndex to) const {
    return times_[from.value() * points().size() + to.value()];
  }

  NearestPoint nearest_;
  std::vector<Seconds> times_;
  Seconds local_per_km_;
  Seconds no_route_;
};

}  // namespace sortie
