#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "formats/position_cell.hpp"

namespace sortie::formats {

// An area: what lies within an odd number of its rings. So it may have holes, and several parts.
class Outline {
 public:
  // From "POLYGON ((lon lat, …))" or "MULTIPOLYGON (((…)))", in degrees or Web Mercator metres.
  // None for anything else, or if it encloses nothing.
  static std::optional<Outline> parse(std::string_view text);

  [[nodiscard]] bool contains(const Coordinates& position) const;
  // Its centroid or, if that is outside, a point inside near it.
  [[nodiscard]] const Coordinates& centre() const { return centre_; }
  [[nodiscard]] double area_km2() const { return area_km2_; }

 private:
  static constexpr std::size_t kEdgesInRun = 32;

  struct Edge {
    Coordinates from, to;
  };
  struct Span {
    double low, high;
    [[nodiscard]] bool holds(double value) const { return low <= value && value <= high; }
    void take_in(double value);
  };

  void add_ring(const std::vector<Coordinates>& ring);
  void measure();
  // Continued past 180 degrees, so that an area may lie across that meridian.
  [[nodiscard]] double unwrapped(double lon) const;
  // The longitudes at which a parallel meets the rings, in no order.
  [[nodiscard]] std::vector<double> crossings(double lat) const;

  std::vector<Edge> edges_;
  std::vector<Span> run_lats_;  // Of each run of edges, so that most can be passed over.
  Span lats_{90, -90};
  Span lons_{360, -360};
  Coordinates centre_;
  double area_km2_ = 0;
};

}  // namespace sortie::formats
