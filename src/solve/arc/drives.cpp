#include "solve/arc/drives.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

namespace sortie::arc {
namespace {

// Stands in for a way of no length, which has no inverse.
constexpr double kShortestWay = 1e-9;

double squared(Seconds time) { return time.value() * time.value(); }

template <typename Drive>
StationIndex station_with_least(IndexRange<StationIndex> stations, const Drive& drive_of) {
  StationIndex best;
  double least = std::numeric_limits<double>::infinity();
  for (const StationIndex station : stations) {
    const double drive = drive_of(station);
    if (drive < least) {
      least = drive;
      best = station;
    }
  }
  return best;
}

}  // namespace

Drives::Drives(const System& system, const Requests& requests, const Deadline& deadline)
    : system_(system), requests_(requests), is_straight_(system.travel.is_straight()) {
  stations_.reserve(system.stations.size());
  for (const Station& station : system.stations)
    stations_.add(system.travel.site(station.location));
  scenes_.reserve(requests.calls.size());
  for (const Request& call : requests.calls) {
    deadline.check();
    IndexedVector<StationIndex, double> drives;
    drives.reserve(system.stations.size());
    const Site scene = system.travel.site(call.location);
    scenes_.add(scene);
    for (const Site& station : stations_) {
      const Seconds drive = system.travel.free_flow(station, scene);
      drives.add(is_straight_ ? squared(drive) : drive.value());
    }
    from_stations_.add(std::move(drives));
  }
  for (const Location& place : requests.places) {
    deadline.check();
    add_place(place);
  }
}

PlaceIndex Drives::add_place(const Location& location) {
  const Site origin = system_.travel.site(location);
  FromPlace from;
  from.to_calls.reserve(requests_.calls.size());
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
double Drives::squared_drive(const StationTrip& way, double progress, double from_place_squared,
                             double from_station_squared) {
  const double covered = std::min(progress, way.length);
  const double share = covered * way.inverse_length;
  return from_place_squared + share * (from_station_squared - from_place_squared) -
         covered * (way.length - covered);
}

PartWay Drives::part_way(PlaceIndex place, StationIndex station, RequestIndex call) const {
  return {from_places_[place].ways[station].length, direct(place, call).value(),
          from_stations_[call][station], requests_.calls[call].turnout.value()};
}

Seconds Drives::via(PlaceIndex place, StationIndex station, Seconds progress,
                    RequestIndex call) const {
  if (!is_straight_) return Seconds(part_way(place, station, call).drive_after(progress.value()));
  const double drive = squared_drive(from_places_[place].ways[station], progress.value(),
                                     squared(direct(place, call)), from_stations_[call][station]);
  return Seconds(std::sqrt(std::max(0.0, drive)));
}

StationIndex Drives::best_station(PlaceIndex place, Seconds progress, RequestIndex call) const {
  const auto& ways = from_places_[place].ways;
  const auto& from_stations = from_stations_[call];
  const double from_place = squared(direct(place, call));
  if (!is_straight_) {
    return station_with_least(ways.indices(), [&](StationIndex station) {
      return part_way(place, station, call).drive_after(progress.value());
    });
  }
  return station_with_least(ways.indices(), [&](StationIndex station) {
    return squared_drive(ways[station], progress.value(), from_place, from_stations[station]);
  });
}

}  // namespace sortie::arc
