#include "formats/region.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace sortie::formats {
namespace {

template <typename Measure>
double median_of(std::span<const Location> places, const Measure& measure) {
  std::vector<double> values(places.size());
  std::transform(places.begin(), places.end(), values.begin(), measure);
  const auto middle = values.begin() + static_cast<std::ptrdiff_t>((values.size() - 1) / 2);
  std::nth_element(values.begin(), middle, values.end());
  return *middle;
}

// The place nearest to the median of each coordinate.
Location central_place(std::span<const Location> places) {
  const Location median{median_of(places, [](const Location& place) { return place.x; }),
                        median_of(places, [](const Location& place) { return place.y; }),
                        median_of(places, [](const Location& place) { return place.z; })};
  return *std::min_element(places.begin(), places.end(), [&](const auto& a, const auto& b) {
    return distance_km(a, median) < distance_km(b, median);
  });
}

}  // namespace

Coordinates read_coordinates(const Field& record) {
  const Field lat = record.at("lat");
  const Coordinates position{lat.number(-180, 180), record.at("lon").number(-180, 180)};
  if (std::abs(position.lat) > 90) {
    lat.fail(fmt::format("{} is not a latitude, from -90 to 90. Are lat and lon swapped?",
                         position.lat));
  }
  return position;
}

std::vector<Location> places_of(const System& system) {
  std::vector<Location> places;
  for (const Station& station : system.stations) places.push_back(station.location);
  for (const Hospital& hospital : system.hospitals) places.push_back(hospital.location);
  for (const Zone& zone : system.zones) places.push_back(zone.centre);
  return places;
}

Region Region::served_by(const System& system) {
  constexpr double kMarginKm = 50;
  const std::vector<Location> places = places_of(system);
  const Location centre = central_place(places);
  double reach = 0;
  for (const Location& place : places) reach = std::max(reach, distance_km(centre, place));
  for (const Zone& zone : system.zones) reach = std::max(reach, zone.radius_km);
  return {centre, 2 * reach + kMarginKm};
}

Region Region::around_most(std::span<const Location> places) {
  constexpr double kMarginKm = 300;
  const Location centre = central_place(places);
  const double typical =
      median_of(places, [&](const Location& place) { return distance_km(centre, place); });
  return {centre, 10 * typical + kMarginKm};
}

std::string Region::complaint(const Coordinates& position) const {
  return fmt::format("the position {}, {} is {:.0f} km from the middle of the region. {}",
                     position.lat, position.lon, distance_km(centre_, position.location()),
                     slip(position).value_or("Check lat and lon"));
}

std::optional<std::string_view> Region::slip(const Coordinates& position) const {
  const auto [lat, lon] = position;
  const auto fits = [&](const Coordinates& other) { return contains(other.location()); };
  if (lat == 0 && lon == 0) return "0, 0 usually means no fix: give the last known position";
  if (fits({lon, lat})) return "Are lat and lon swapped?";
  if (fits({-lat, lon}) || fits({lat, -lon}) || fits({-lat, -lon})) return "Is a sign wrong?";
  return std::nullopt;
}

}  // namespace sortie::formats
