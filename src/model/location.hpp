#pragma once

#include <cmath>

namespace sortie {

inline constexpr double kEarthRadiusKm = 6371.0;

// A point on the Earth, kept as a unit vector so that distances need no trigonometry and nothing is
// special about the poles or the date line.
struct Location {
  double x = 1;
  double y = 0;
  double z = 0;

  static Location from_degrees(double latitude, double longitude);
  [[nodiscard]] double latitude() const;
  [[nodiscard]] double longitude() const;

  friend bool operator==(const Location&, const Location&) = default;
};

// The great-circle distance that a chord of the unit sphere spans.
[[gnu::const]] double arc_km(double chord);

// Great-circle distance. Most hot loops call it, and a call costs a third as much again.
[[gnu::always_inline]] inline double distance_km(const Location& a, const Location& b) {
  const double dx = a.x - b.x;
  const double dy = a.y - b.y;
  const double dz = a.z - b.z;
  const double squared = dx * dx + dy * dy + dz * dz;
  const double chord = std::sqrt(squared);
  // Up to about 600 km, the series for 2 asin(chord / 2) is right to a millimetre.
  if (squared < 0.01) [[likely]] {
    return kEarthRadiusKm * chord * (1 + squared * (1.0 / 24 + squared * (3.0 / 640)));
  }
  return arc_km(chord);
}

// The point a `fraction` (0 to 1) of the way from one location to another.
Location along(const Location& from, const Location& to, double fraction);

// A position on a flat map, in kilometres from its centre.
struct MapPoint {
  double east = 0;
  double north = 0;
};

// A flat map that touches the Earth at one point. Within 100 km of it, distances on the map are
// right to 1 part in 10,000.
class FlatMap {
 public:
  explicit FlatMap(const Location& centre);

  [[nodiscard]] MapPoint project(const Location& location) const;
  [[nodiscard]] Location locate(const MapPoint& point) const;

 private:
  Location centre_;
  Location east_;
  Location north_;
};

}  // namespace sortie
