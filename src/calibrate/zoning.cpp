#include "calibrate/zoning.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <map>
#include <numbers>
#include <string>

#include "base/stable_sort.hpp"

namespace sortie::calibrate {
namespace {

// Row from the north, then column from the west.
using Square = std::pair<int, int>;

// Calls spread evenly through the log, enough to show where it lies.
std::vector<Location> sample_places(std::span<const ObservedCall> calls) {
  constexpr std::size_t kEnough = 50'000;
  std::vector<Location> places;
  const std::size_t stride = calls.size() / kEnough + 1;
  for (std::size_t i = 0; i < calls.size(); i += stride) places.push_back(calls[i].location);
  return places;
}

std::vector<Square> busiest_squares(std::span<const MapPoint> points, double side) {
  constexpr double kShareHeld = 0.995;
  std::map<Square, std::size_t> counts;
  for (const MapPoint& point : points) {
    ++counts[{static_cast<int>(std::lround(-point.north / side)),
              static_cast<int>(std::lround(point.east / side))}];
  }
  std::vector<std::pair<Square, std::size_t>> ranked(counts.begin(), counts.end());
  stably_sort(ranked, [](const auto& a, const auto& b) { return a.second > b.second; });
  std::vector<Square> squares;
  double wanted = kShareHeld * static_cast<double>(points.size());
  for (const auto& [square, count] : ranked) {
    if (wanted <= 0) break;
    wanted -= static_cast<double>(count);
    squares.push_back(square);
  }
  std::sort(squares.begin(), squares.end());
  return squares;
}

double choose_side(std::span<const MapPoint> points, std::size_t calls) {
  constexpr std::array kSidesKm{0.5, 0.6, 0.8, 1.0, 1.25, 1.5, 2.0, 2.5, 3.0, 4.0,
                                5.0, 6.0, 8.0, 10., 12.5, 15., 20., 30., 50., 100.};
  constexpr std::size_t kCallsPerZone = 15;
  const std::size_t most_zones = std::clamp<std::size_t>(calls / kCallsPerZone, 16, 150);
  return *std::partition_point(kSidesKm.begin(), kSidesKm.end() - 1, [&](double side) {
    return busiest_squares(points, side).size() > most_zones;
  });
}

}  // namespace

Location middle_of(std::span<const ObservedCall> calls) {
  std::vector<Location> places = sample_places(calls);
  Location median;
  for (const auto axis : {&Location::x, &Location::y, &Location::z}) {
    const auto middle = places.begin() + static_cast<std::ptrdiff_t>(places.size() / 2);
    std::nth_element(places.begin(), middle, places.end(),
                     [&](const Location& a, const Location& b) { return a.*axis < b.*axis; });
    median.*axis = (*middle).*axis;
  }
  const double length = std::hypot(median.x, median.y, median.z);
  if (length == 0) return places.front();
  return {median.x / length, median.y / length, median.z / length};
}

double reach_km(std::span<const ObservedCall> calls, const Location& middle) {
  constexpr double kNarrowestBeltKm = 25;
  std::vector<double> distances;
  distances.reserve(calls.size());
  for (const ObservedCall& call : calls) distances.push_back(distance_km(middle, call.location));
  // A quarter of the calls are no mistake, however far they are from the rest.
  auto edge = distances.begin() + static_cast<std::ptrdiff_t>((distances.size() - 1) * 3 / 4);
  std::nth_element(distances.begin(), edge, distances.end());
  std::sort(edge, distances.end());
  const double farthest = 10 * *edge + 200;
  const auto beyond = [&](double distance) {
    return std::min(1.5 * distance + kNarrowestBeltKm, farthest);
  };
  while (edge + 1 != distances.end() && edge[1] <= beyond(*edge)) ++edge;
  return beyond(*edge);
}

Grid lay_grid(std::span<const ObservedCall> calls, std::optional<double> cell_km) {
  // Whole hundredths of a degree, so that no zone is centred on a caller's address.
  const Location middle = middle_of(calls);
  const FlatMap map(Location::from_degrees(std::round(middle.latitude() * 100) / 100,
                                           std::round(middle.longitude() * 100) / 100));
  std::vector<MapPoint> points;
  for (const Location& place : sample_places(calls)) points.push_back(map.project(place));
  Grid grid{.cell_km = cell_km ? *cell_km : choose_side(points, calls.size())};
  for (const auto& [row, column] : busiest_squares(points, grid.cell_km)) {
    grid.zones.add({'Z' + std::to_string(grid.zones.size() + 1),
                    map.locate({column * grid.cell_km, -row * grid.cell_km}),
                    grid.cell_km * std::numbers::inv_sqrtpi});
  }
  return grid;
}

std::optional<ZoneIndex> Zones::around(const Location& location, ZoneIndex likeliest) const {
  if (outlines.empty()) return std::nullopt;
  const formats::Coordinates position{location.latitude(), location.longitude()};
  const auto holds = [&](ZoneIndex zone) {
    const std::optional<formats::Outline>& outline = outlines[zone];
    return outline && outline->contains(position);
  };
  if (holds(likeliest)) return likeliest;
  for (const ZoneIndex zone : outlines.indices()) {
    if (holds(zone)) return zone;
  }
  return std::nullopt;
}

ZoneFinder::ZoneFinder(const Zones& zones)
    : zones_(zones), map_(zones[ZoneIndex(zones.size() / 2)].centre) {
  for (const ZoneIndex zone : zones.indices()) {
    centres_.push_back({map_.project(zones[zone].centre), zone});
  }
  stably_sort(centres_,
              [](const Centre& a, const Centre& b) { return a.point.east < b.point.east; });
}

ZoneIndex ZoneFinder::nearest(const Location& location) const {
  const ZoneIndex by_centre = *nearest_except(map_.project(location), {});
  return zones_.around(location, by_centre).value_or(by_centre);
}

Graph ZoneFinder::neighbours() const {
  constexpr std::size_t kNeighbours = 4;
  Graph graph{centres_.size(), {}};
  for (const Centre& centre : centres_) {
    std::vector<ZoneIndex> taken{centre.zone};
    while (taken.size() <= kNeighbours) {
      const std::optional<ZoneIndex> next = nearest_except(centre.point, taken);
      if (!next) break;
      taken.push_back(*next);
      graph.edges.emplace_back(std::min(centre.zone, *next).value(),
                               std::max(centre.zone, *next).value());
    }
  }
  std::sort(graph.edges.begin(), graph.edges.end());
  graph.edges.erase(std::unique(graph.edges.begin(), graph.edges.end()), graph.edges.end());
  return graph;
}

std::optional<ZoneIndex> ZoneFinder::nearest_except(const MapPoint& point,
                                                    std::span<const ZoneIndex> excepted) const {
  std::optional<ZoneIndex> best;
  double least = std::numeric_limits<double>::infinity();
  const auto sweep = [&](auto centre, auto end) {
    for (; centre != end; ++centre) {
      const double east = centre->point.east - point.east;
      const double north = centre->point.north - point.north;
      if (east * east >= least) return;
      const double squared = east * east + north * north;
      if (squared >= least || std::count(excepted.begin(), excepted.end(), centre->zone) > 0) {
        continue;
      }
      least = squared;
      best = centre->zone;
    }
  };
  const auto split = std::partition_point(
      centres_.begin(), centres_.end(), [&](const Centre& c) { return c.point.east < point.east; });
  sweep(split, centres_.end());
  sweep(std::make_reverse_iterator(split), centres_.rend());
  return best;
}

}  // namespace sortie::calibrate
