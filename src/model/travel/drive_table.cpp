#include "model/travel/drive_table.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace sortie {
namespace {

// Stands in for a way of no length, which has no inverse.
constexpr double kShortestWay = 1e-9;

double squared(Seconds time) { return time.value() * time.value(); }

}  // namespace

DriveTable::DriveTable(const System& system)
    : system_(system), is_straight_(system.travel.is_straight()) {
  stations_.reserve(system.stations.size());
  for (const Station& station : system.stations)
    stations_.add(system.travel.site(station.location));
}

void DriveTable::add_scene(const Location& location, Seconds turnout) {
  const Site scene = system_.travel.site(location);
  IndexedVector<StationIndex, double> drives;
  drives.reserve(stations_.size());
  for (const Site& station : stations_) {
    const Seconds drive = system_.travel.free_flow(station, scene);
    drives.add(is_straight_ ? squared(drive) : drive.value());
  }
  scenes_.add(scene);
  turnouts_.add(turnout);
  from_stations_.add(std::move(drives));
}

OriginIndex DriveTable::add_origin(const Location& location) {
  const Site origin = system_.travel.site(location);
  FromPlace from;
  from.to_calls.reserve(scenes_.size());
  for (const Site& scene : scenes_) from.to_calls.add(system_.travel.free_flow(origin, scene));
  from.ways.reserve(system_.stations.size());
  for (const Site& station : stations_) {
    const double length = system_.travel.free_flow(origin, station).value();
    from.ways.add({length, 1 / std::max(length, kShortestWay)});
  }
  return from_places_.add(std::move(from));
}

// Stewart's theorem gives the distance from a point on one side of a triangle to the opposite
// corner, from the three sides alone. So no intermediate location is ever computed.
double DriveTable::squared_drive(const Trip& way, double progress, double from_place_squared,
                                 double from_station_squared) {
  const double covered = std::min(progress, way.length);
  const double share = covered * way.inverse_length;
  return from_place_squared + share * (from_station_squared - from_place_squared) -
         covered * (way.length - covered);
}

Seconds DriveTable::via(OriginIndex place, StationIndex station, Seconds progress,
                        SceneIndex call) const {
  if (!is_straight_) {
    const PartWay way{from_places_[place].ways[station].length, direct(place, call).value(),
                      from_stations_[call][station], turnouts_[call].value()};
    return Seconds(way.drive_after(progress.value()));
  }
  const double drive = squared_drive(from_places_[place].ways[station], progress.value(),
                                     squared(direct(place, call)), from_stations_[call][station]);
  return Seconds(std::sqrt(std::max(0.0, drive)));
}

StationIndex DriveTable::best_station(OriginIndex place, Seconds progress, SceneIndex call) const {
  const auto& ways = from_places_[place].ways;
  const auto& from_stations = from_stations_[call];
  const double from_place = squared(direct(place, call));
  const auto by_road = [&](StationIndex station) { return via(place, station, progress, call); };
  // A square ranks the stations as its root would.
  const auto straight = [&](StationIndex station) {
    return Seconds(
        squared_drive(ways[station], progress.value(), from_place, from_stations[station]));
  };
  return (is_straight_ ? least_by(ways.indices(), straight) : least_by(ways.indices(), by_road))
      .value_or(StationIndex{});
}

}  // namespace sortie
