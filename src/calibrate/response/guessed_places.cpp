#include "calibrate/response/guessed_places.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "calibrate/response/sightings.hpp"
#include "calibrate/zoning.hpp"
#include "formats/limits.hpp"

namespace sortie::calibrate {
namespace {

double km_to_nearest_scene(const Location& place, const Sightings& drives) {
  double km = INFINITY;
  for (const Sighting& drive : drives) km = std::min(km, distance_km(place, drive.scene));
  return km;
}

// Walks downhill from a place, in ever shorter steps. It keeps near the scenes, since times that
// hardly vary are best explained from far out at sea.
Location refined(Location place, const Sightings& drives, const Line& line) {
  constexpr int kMostSteps = 12;
  const double farthest_km = std::max(1.0, km_to_nearest_scene(place, drives));
  double step_km = 1;
  double least = misfit_from(place, drives, line);
  for (int step = 0; step < kMostSteps && step_km > 0.1; ++step) {
    const FlatMap map(place);
    const double before = least;
    for (const MapPoint way : {MapPoint{1, 0}, {-1, 0}, {0, 1}, {0, -1}}) {
      const Location tried = map.locate({way.east * step_km, way.north * step_km});
      if (km_to_nearest_scene(tried, drives) > farthest_km) continue;
      if (const double error = misfit_from(tried, drives, line); error < least) {
        least = error;
        place = tried;
      }
    }
    if (least == before) step_km /= 2;
  }
  return place;
}

std::vector<Location> positions_given(const std::vector<LoggedPlace>& places, std::size_t most) {
  std::vector<Location> positions;
  for (const LoggedPlace& place : places) {
    if (place.location) positions.push_back(*place.location);
  }
  // So many are where each unit happened to be.
  if (positions.size() > most) positions.clear();
  return positions;
}

// The point from which each unit's drives are best foretold. A unit that has no such point, as one
// that roams, is put among the scenes that it reached soonest.
std::vector<Location> bases_of_units(const CallLog& log, const Runs& runs) {
  constexpr std::size_t kFewestDrives = 5;
  std::vector<Sightings> drives = rested_drives(log, runs);
  std::erase_if(drives, [](const Sightings& own) { return own.size() < kFewestDrives; });
  std::vector<Location> places;
  places.reserve(drives.size());
  for (const Sightings& own : drives) places.push_back(middle_of_quickest(own));
  for (int round = 0; round < kPlacingRounds; ++round) {
    std::vector<Timing> timings;
    for (std::size_t i = 0; i < drives.size(); ++i) add_timings(places[i], drives[i], timings);
    const Line line = fit_line(timings, true);
    for (std::size_t i = 0; i < drives.size(); ++i) {
      const Location place = refined(places[i], drives[i], line);
      timings.clear();
      add_timings(place, drives[i], timings);
      if (correlation(timings) >= kLeastDriveCorrelation) places[i] = place;
    }
  }
  return places;
}

// How badly rides are foretold by the distance to the nearest of the hospitals.
double misfit_of_rides(const Sightings& rides, const std::vector<Location>& hospitals) {
  std::vector<Timing> timings;
  for (const Sighting& ride : rides) {
    double km = INFINITY;
    for (const Location& place : hospitals) km = std::min(km, distance_km(place, ride.scene));
    timings.push_back({km, ride.seconds});
  }
  const Line line = fit_line(timings, false);
  double sum = 0;
  for (const Timing& ride : timings) sum += misfit(ride.seconds, line.at(ride.length));
  return sum;
}

// Adds or moves one hospital at a time, to the scene of a quick ride, while that clearly helps.
std::vector<Location> ends_of_rides(const CallLog& log, const Runs& runs) {
  constexpr std::size_t kMostRides = 250;
  constexpr std::size_t kCandidates = 30;
  constexpr std::size_t kMostHospitals = 5;
  constexpr double kClearlyBetter = 0.9;
  Sightings rides;
  std::vector<double> times;
  for (std::size_t i = 0; i < runs.all.size() && rides.size() < kMostRides; ++i) {
    const Run& run = runs.all[i];
    const double ride = run.between(Milestone::kLeftScene, Milestone::kAtHospital).value_or(0);
    if (ride <= 0) continue;
    rides.push_back({run.call->location, ride});
    times.push_back(ride);
  }
  std::vector<Location> best{middle_of(log.calls)};
  if (rides.size() < kCandidates) return best;
  const std::vector<std::size_t> candidates = least_scores(times, kCandidates);
  double least = misfit_of_rides(rides, best);
  const auto try_at = [&](std::size_t hospital, double bar) {
    std::vector<Location> tried = best;
    tried.resize(std::max(tried.size(), hospital + 1));
    for (const std::size_t candidate : candidates) {
      tried[hospital] = rides[candidate].scene;
      if (const double error = misfit_of_rides(rides, tried); error < bar) {
        least = bar = error;
        best = tried;
      }
    }
  };
  for (std::size_t count = 1; count == best.size() && count < kMostHospitals; ++count) {
    try_at(count, kClearlyBetter * least);
    try_at(0, least);
  }
  return best;
}

}  // namespace

IndexedVector<StationIndex, Station> guess_stations(const CallLog& log, const Runs& runs) {
  constexpr double kSameStationKm = 0.5;
  std::vector<Location> places = positions_given(log.trips.bases, limits::kStations);
  if (places.empty()) places = bases_of_units(log, runs);
  IndexedVector<StationIndex, Station> stations;
  for (const Location& place : places) {
    const auto is_there = [&](const Station& station) {
      return distance_km(station.location, place) < kSameStationKm;
    };
    if (stations.size() < limits::kStations && std::ranges::none_of(stations, is_there))
      stations.add({fmt::format("guessed {}", stations.size() + 1), place});
  }
  return stations;
}

IndexedVector<HospitalIndex, Hospital> guess_hospitals(const CallLog& log, const Runs& runs) {
  std::vector<Location> places = positions_given(log.trips.hospitals, limits::kHospitals);
  if (places.empty()) places = ends_of_rides(log, runs);
  IndexedVector<HospitalIndex, Hospital> hospitals;
  for (const Location& place : places)
    hospitals.add({fmt::format("guessed {}", hospitals.size() + 1), place});
  return hospitals;
}

}  // namespace sortie::calibrate
