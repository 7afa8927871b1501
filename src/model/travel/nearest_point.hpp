#pragma once

#include <cstddef>
#include <vector>

#include "base/index.hpp"
#include "model/location.hpp"

namespace sortie {

using PointIndex = Index<struct PointTag>;

// Finds which of some fixed points is nearest to a location. A grid lies over them, and each cell
// lists the few that can be nearest to somewhere in it.
class NearestPoint {
 public:
  // There must be at least one point.
  explicit NearestPoint(IndexedVector<PointIndex, Location> points);

  [[nodiscard]] const IndexedVector<PointIndex, Location>& points() const { return points_; }

  // Among equals, the first.
  [[nodiscard]] PointIndex to(const Location& location) const;

 private:
  void add_cell(const Location& centre);
  [[nodiscard]] std::size_t cell_of(const Location& location) const;

  IndexedVector<PointIndex, Location> points_;
  FlatMap map_;
  MapPoint corner_;
  std::size_t side_;  // In cells.
  double cell_km_ = 0;
  // By cell, row after row. One more cell, with every point, stands for all that is off the grid.
  std::vector<std::size_t> first_candidates_{0};
  std::vector<PointIndex> candidates_;
};

}  // namespace sortie
