#include "model/location.hpp"

#include <algorithm>
#include <numbers>

#include "base/elementary.hpp"

namespace sortie {
namespace {

constexpr double kRadiansPerDegree = std::numbers::pi / 180;

double dot(const Location& a, const Location& b) { return a.x * b.x + a.y * b.y + a.z * b.z; }

Location weighted_sum(double p, const Location& a, double q, const Location& b) {
  return {p * a.x + q * b.x, p * a.y + q * b.y, p * a.z + q * b.z};
}

Location normalised(const Location& vector) {
  const double length = std::sqrt(dot(vector, vector));
  if (length == 0) return {};
  return {vector.x / length, vector.y / length, vector.z / length};
}

}  // namespace

Location Location::from_degrees(double latitude, double longitude) {
  const elementary::Direction phi = elementary::direction(latitude);
  const elementary::Direction lambda = elementary::direction(longitude);
  return {phi.cos * lambda.cos, phi.cos * lambda.sin, phi.sin};
}

double Location::latitude() const {
  return elementary::atan2(z, std::sqrt(x * x + y * y)) / kRadiansPerDegree;
}

double Location::longitude() const { return elementary::atan2(y, x) / kRadiansPerDegree; }

double arc_km(double chord) {
  return 2 * kEarthRadiusKm * elementary::asin(std::fmin(1.0, chord / 2));
}

Location along(const Location& from, const Location& to, double fraction) {
  if (fraction <= 0) return from;
  if (fraction >= 1) return to;
  return normalised(weighted_sum(1 - fraction, from, fraction, to));
}

FlatMap::FlatMap(const Location& centre)
    : centre_(centre),
      east_(normalised({-centre.y, centre.x, 0})),
      north_{-centre.z * east_.y, centre.z * east_.x, centre.x * east_.y - centre.y * east_.x} {}

// The stereographic projection: it keeps angles, and never folds two places onto one.
MapPoint FlatMap::project(const Location& location) const {
  const double scale = 2 * kEarthRadiusKm / std::max(1 + dot(location, centre_), 1e-9);
  return {scale * dot(location, east_), scale * dot(location, north_)};
}

Location FlatMap::locate(const MapPoint& point) const {
  const double u = point.east / (2 * kEarthRadiusKm);
  const double v = point.north / (2 * kEarthRadiusKm);
  return normalised(weighted_sum(1 - u * u - v * v, centre_, 2, weighted_sum(u, east_, v, north_)));
}

}  // namespace sortie
