#include "model/travel/nearest_point.hpp"

#include <algorithm>
#include <limits>
#include <utility>

namespace sortie {
namespace {

constexpr double kGridMarginKm = 3;

double squared_chord(const Location& a, const Location& b) {
  return (a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y) + (a.z - b.z) * (a.z - b.z);
}

}  // namespace

NearestPoint::NearestPoint(IndexedVector<PointIndex, Location> points)
    : points_(std::move(points)),
      map_(points_.front()),
      side_(8 + static_cast<std::size_t>(2 * std::sqrt(static_cast<double>(points_.size())))) {
  MapPoint low;
  MapPoint high;
  for (const Location& point : points_) {
    const MapPoint place = map_.project(point);
    low = {std::min(low.east, place.east), std::min(low.north, place.north)};
    high = {std::max(high.east, place.east), std::max(high.north, place.north)};
  }
  corner_ = {low.east - kGridMarginKm, low.north - kGridMarginKm};
  const double width = std::max(high.east - low.east, high.north - low.north) + 2 * kGridMarginKm;
  cell_km_ = width / static_cast<double>(side_);
  const auto middle = [&](std::size_t i) { return (static_cast<double>(i) + 0.5) * cell_km_; };
  for (std::size_t row = 0; row < side_; ++row) {
    for (std::size_t column = 0; column < side_; ++column) {
      add_cell(map_.locate({corner_.east + middle(column), corner_.north + middle(row)}));
    }
  }
  for (const PointIndex point : points_.indices()) candidates_.push_back(point);
  first_candidates_.push_back(candidates_.size());
}

// The map never shortens a distance. So a point that is more than the cell's diagonal farther from
// its centre than another point is, is the farther one throughout the cell.
void NearestPoint::add_cell(const Location& centre) {
  constexpr double kAtLeastRootTwo = 1.42;
  double least = std::numeric_limits<double>::infinity();
  for (const Location& point : points_) least = std::min(least, squared_chord(centre, point));
  const double reach = std::sqrt(least) + kAtLeastRootTwo * cell_km_ / kEarthRadiusKm;
  for (const PointIndex point : points_.indices()) {
    if (squared_chord(centre, points_[point]) <= reach * reach) candidates_.push_back(point);
  }
  first_candidates_.push_back(candidates_.size());
}

std::size_t NearestPoint::cell_of(const Location& location) const {
  const MapPoint place = map_.project(location);
  const double column = (place.east - corner_.east) / cell_km_;
  const double row = (place.north - corner_.north) / cell_km_;
  if (std::min(column, row) < 0 || std::max(column, row) >= static_cast<double>(side_)) {
    return side_ * side_;
  }
  return static_cast<std::size_t>(row) * side_ + static_cast<std::size_t>(column);
}

PointIndex NearestPoint::to(const Location& location) const {
  const std::size_t cell = cell_of(location);
  PointIndex nearest;
  double least = std::numeric_limits<double>::infinity();
  for (std::size_t i = first_candidates_[cell]; i < first_candidates_[cell + 1]; ++i) {
    const double squared = squared_chord(location, points_[candidates_[i]]);
    if (squared < least) {
      least = squared;
      nearest = candidates_[i];
    }
  }
  return nearest;
}

}  // namespace sortie
