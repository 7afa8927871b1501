#include "model/travel/geometry.hpp"

#include <algorithm>
#include <array>
#include <limits>

#include "base/least_lane.hpp"

namespace sortie {
namespace {

// The station nearest to the mean of them all.
Location central_station(const System& system) {
  Location sum{0, 0, 0};
  for (const Station& station : system.stations) {
    sum = {sum.x + station.location.x, sum.y + station.location.y, sum.z + station.location.z};
  }
  const Location mean = Location::from_degrees(sum.latitude(), sum.longitude());
  return system.stations[system.nearest_station(mean)].location;
}

SORTIE_VECTORISED std::size_t nearest_of(std::span<const double> xs, std::span<const double> ys,
                                         Point point) {
  LeastLane nearest(std::numeric_limits<double>::infinity());
  for (std::size_t i = 0; i < xs.size(); i += kLanes) {
    const Lanes dx = lanes_at(&xs[i]) - point.x;
    const Lanes dy = lanes_at(&ys[i]) - point.y;
    nearest.offer(dx * dx + dy * dy);
  }
  return nearest.position().value_or(0);
}

}  // namespace

ReleasePoint::ReleasePoint(Point origin, std::span<const Point> stations)
    : origin_(origin), more_routes_((stations.size() - 1) / kLanes) {
  for (std::size_t i = 0; i < round_up_to_lanes(stations.size()); ++i) {
    const Point station = stations[std::min(i, stations.size() - 1)];  // The last fills the lanes.
    const double length = distance(origin, station);
    const double scale = length > 0 ? 1 / length : 0;
    Routes& routes = i < kLanes ? first_routes_ : more_routes_[i / kLanes - 1];
    routes.direction_x[i % kLanes] = (station.x - origin.x) * scale;
    routes.direction_y[i % kLanes] = (station.y - origin.y) * scale;
    routes.length[i % kLanes] = length;
  }
}

SORTIE_VECTORISED double ReleasePoint::approach(Point target, double least, double most) const {
  const double x = target.x - origin_.x;
  const double y = target.y - origin_.y;
  const Lanes lower = Lanes{} + least;
  const Lanes upper = Lanes{} + most;
  Lanes nearest = Lanes{} + std::numeric_limits<double>::infinity();
  const auto weigh = [&](const Routes& routes) __attribute__((always_inline)) {
    Lanes driven = x * routes.direction_x + y * routes.direction_y;
    driven = driven > lower ? driven : lower;
    driven = driven < upper ? driven : upper;
    driven = driven < routes.length ? driven : routes.length;
    const Lanes dx = x - driven * routes.direction_x;
    const Lanes dy = y - driven * routes.direction_y;
    const Lanes squared = dx * dx + dy * dy;
    nearest = squared < nearest ? squared : nearest;
  };
  weigh(first_routes_);
  for (const Routes& routes : more_routes_) weigh(routes);
  const double first = nearest[0] < nearest[1] ? nearest[0] : nearest[1];
  const double second = nearest[2] < nearest[3] ? nearest[2] : nearest[3];
  return std::sqrt(std::min(first, second));
}

Geometry::Geometry(const System& system)
    : system_(system),
      is_straight_(system.travel.is_straight()),
      map_(central_station(system)),
      seconds_per_km_(kHour.value() / system.travel.speed_kmh) {
  for (const Station& station : system.stations) {
    stations_.add(point(station.location));
    station_xs_.push_back(stations_.back().x);
    station_ys_.push_back(stations_.back().y);
    station_sites_.push_back(system.travel.site(station.location));
  }
  station_xs_.resize(round_up_to_lanes(stations_.size()), std::numeric_limits<double>::infinity());
  station_ys_.resize(station_xs_.size());
  for (const Hospital& hospital : system.hospitals) {
    hospital_spots_.add(spot(hospital.location));
    hospitals_.add(release_point(hospital_spots_.back()));
  }
}

Point Geometry::point(const Location& location) const {
  const MapPoint projected = map_.project(location);
  return {projected.east * seconds_per_km_, projected.north * seconds_per_km_};
}

StationIndex Geometry::nearest_on_map(Point point) const {
  return StationIndex(nearest_of(station_xs_, station_ys_, point));
}

StationIndex Geometry::nearest_by_road(const Site& site, bool starts_there) const {
  const auto trip = [&](StationIndex index) {
    const Site& station = station_sites_[index.value()];
    return starts_there ? system_.travel.free_flow(site, station)
                        : system_.travel.free_flow(station, site);
  };
  return least_by(stations_.indices(), trip).value_or(StationIndex{});
}

StationTrip Geometry::way(const Site& from, StationIndex station) const {
  return {station, system_.travel.free_flow(from, station_sites_[station.value()]).value()};
}

ReleasePoint Geometry::release_point(const Spot& origin, StationIndex first,
                                     StationIndex second) const {
  if (is_straight_) return {origin.point, std::array{stations_[first], stations_[second]}};
  return ReleasePoint(
      StationTrips{origin.site, {way(origin.site, first), way(origin.site, second)}});
}

ReleasePoint Geometry::release_point(const Spot& origin) const {
  if (is_straight_) return {origin.point, {stations_.data(), stations_.size()}};
  StationTrips trips{origin.site, {}};
  trips.ways.reserve(stations_.size());
  for (const StationIndex station : stations_.indices())
    trips.ways.push_back(way(origin.site, station));
  return ReleasePoint(std::move(trips));
}

}  // namespace sortie
