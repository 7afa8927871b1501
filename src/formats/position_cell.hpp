#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "formats/region.hpp"

namespace sortie::formats {

enum class CoordinateSystem : std::uint8_t { kDegrees, kMercator, kMicrodegrees };

// Two numbers as they were written, in whatever system.
struct WrittenPoint {
  double north = 0;
  double east = 0;
};

// A number with either decimal mark, or degrees, minutes and seconds, perhaps with N, S, E or W.
std::optional<double> parse_coordinate(std::string_view text);

// "lat, lon", "(lat, lon)" or "POINT (lon lat)", alone or after an address, or GeoJSON's
// "[lon, lat]".
std::optional<WrittenPoint> parse_point(std::string_view text);

// Empty if out of range, or for what exports write when they have no position, such as 0, 0.
std::optional<Coordinates> to_degrees(const WrittenPoint& point, CoordinateSystem system);

}  // namespace sortie::formats
