#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "model/system.hpp"
#include "text/field.hpp"

namespace sortie::formats {

// A position as it was written, in degrees.
struct Coordinates {
  double lat = 0;
  double lon = 0;

  [[nodiscard]] Location location() const { return Location::from_degrees(lat, lon); }
};

// The `lat` and `lon` of a record.
Coordinates read_coordinates(const Field& record);

// The system's stations, hospitals and zones.
std::vector<Location> places_of(const System& system);

// A generous circle outside which a position is taken for a mistake.
class Region {
 public:
  // Twice the reach of the system's stations, hospitals and zones, and 50 km more.
  static Region served_by(const System& system);

  // Around the bulk of some places, whatever a few stray ones say. There must be at least one.
  static Region around_most(std::span<const Location> places);

  [[nodiscard]] const Location& centre() const { return centre_; }

  [[nodiscard]] bool contains(const Location& location) const {
    return distance_km(centre_, location) <= radius_km_;
  }

  // Whether a position outside has one of the usual causes: no fix, a swap or a lost sign.
  [[nodiscard]] bool is_known_slip(const Coordinates& position) const {
    return slip(position).has_value();
  }

  // What is wrong with a position outside, and the cure.
  [[nodiscard]] std::string complaint(const Coordinates& position) const;

 private:
  Region(const Location& centre, double radius_km) : centre_(centre), radius_km_(radius_km) {}

  [[nodiscard]] std::optional<std::string_view> slip(const Coordinates& position) const;

  Location centre_;
  double radius_km_;
};

}  // namespace sortie::formats
