#include "calibrate/response/homes.hpp"

#include <algorithm>
#include <limits>

#include "calibrate/response/sightings.hpp"
#include "text/text.hpp"

namespace sortie::calibrate {
namespace {

// The stations with room that are nearest to a place, in order.
std::vector<StationIndex> stations_around(const Location& place, const System& system) {
  constexpr std::size_t kMost = 10;
  std::vector<double> distances;
  for (const Station& station : system.stations)
    distances.push_back(station.capacity == 0U ? 1e9 : distance_km(station.location, place));
  std::vector<StationIndex> stations;
  for (const std::size_t station : least_scores(distances, kMost)) {
    if (distances[station] < 1e9) stations.emplace_back(station);
  }
  return stations;
}

std::optional<StationIndex> likeliest_station(const System& system,
                                              const std::vector<StationIndex>& candidates,
                                              std::optional<StationIndex> listed,
                                              const Sightings& drives, const Line& line) {
  // What another station must save in misfit to overrule a list: in all, and for each drive.
  constexpr double kClearSaving = 6;
  constexpr double kClearSavingEach = 0.25;
  const auto error_of = [&](StationIndex station) {
    return misfit_from(system.stations[station].location, drives, line);
  };
  const double saving =
      std::max(kClearSaving, kClearSavingEach * static_cast<double>(drives.size()));
  std::optional<StationIndex> best = listed;
  double least = listed ? error_of(*listed) - saving : std::numeric_limits<double>::infinity();
  for (const StationIndex station : candidates) {
    if (const double error = error_of(station); error < least) {
      least = error;
      best = station;
    }
  }
  return best;
}

// By Boyer and Moore's vote, which finds a majority if there is one.
Homes named_homes(const CallLog& log, const Runs& runs, const System& system) {
  Homes bases;
  for (const LoggedPlace& base : log.trips.bases) bases.push_back(station_named(base, system));
  Homes homes(log.trips.units.size());
  std::vector<int> lead(homes.size());
  for (const Run& run : runs.all) {
    const Trip& trip = *run.trip;
    if (trip.unit == Trip::kNone || trip.base == Trip::kNone || !bases[trip.base]) continue;
    if (lead[trip.unit] == 0) homes[trip.unit] = bases[trip.base];
    lead[trip.unit] += homes[trip.unit] == bases[trip.base] ? 1 : -1;
  }
  return homes;
}

}  // namespace

Homes listed_homes(const CallLog& log, const System& system) {
  std::unordered_map<std::string, LoggedUnitIndex> places;
  for (std::size_t unit = 0; unit < log.trips.units.size(); ++unit)
    places[code_form(log.trips.units[unit])] = LoggedUnitIndex(unit);
  Homes homes(log.trips.units.size());
  for (const FleetUnit& unit : system.fleet) {
    if (const auto found = places.find(code_form(unit.id)); found != places.end())
      homes[found->second.value()] = unit.home;
  }
  return homes;
}

Homes infer_homes(const CallLog& log, const Runs& runs, const System& system, const Homes& listed) {
  constexpr std::size_t kFewestDrives = 3;
  const std::vector<Sightings> drives = rested_drives(log, runs);
  Homes homes = named_homes(log, runs, system);
  std::vector<std::vector<StationIndex>> candidates(homes.size());
  for (std::size_t unit = 0; unit < homes.size(); ++unit) {
    if (homes[unit]) continue;
    if (drives[unit].size() >= kFewestDrives)
      candidates[unit] = stations_around(middle_of_quickest(drives[unit]), system);
    if (!listed.empty()) homes[unit] = listed[unit];
    if (!homes[unit] && !candidates[unit].empty()) homes[unit] = candidates[unit].front();
  }
  for (int round = 0; round < kPlacingRounds; ++round) {
    std::vector<Timing> timings;
    for (std::size_t unit = 0; unit < homes.size(); ++unit) {
      if (homes[unit]) add_timings(system.stations[*homes[unit]].location, drives[unit], timings);
    }
    const Line line = fit_line(timings, true);
    for (std::size_t unit = 0; unit < homes.size(); ++unit) {
      if (candidates[unit].empty()) continue;
      homes[unit] =
          likeliest_station(system, candidates[unit], listed.empty() ? std::nullopt : listed[unit],
                            drives[unit], line);
    }
  }
  return homes;
}

Homes settled_homes(const CallLog& log, const Runs& runs, const System& system) {
  Homes homes = infer_homes(log, runs, system, {});
  const Homes named = named_homes(log, runs, system);
  const std::vector<Sightings> drives = rested_drives(log, runs);
  std::vector<bool> may_roam(homes.size());
  for (const Run& run : runs.all) {
    if (run.trip->unit != Trip::kNone && run.group == kAmbulances)
      may_roam[run.trip->unit] = !named[run.trip->unit];
  }
  std::vector<Timing> timings;
  for (std::size_t unit = 0; unit < homes.size(); ++unit) {
    if (may_roam[unit] && homes[unit])
      add_timings(system.stations[*homes[unit]].location, drives[unit], timings);
  }
  if (follow_lengths(timings)) return homes;
  for (std::size_t unit = 0; unit < homes.size(); ++unit) {
    if (may_roam[unit]) homes[unit].reset();
  }
  return homes;
}

std::optional<StationIndex> station_named(const LoggedPlace& base, const System& system) {
  constexpr double kSamePlaceKm = 0.3;
  for (const StationIndex index : system.stations.indices()) {
    const Station& station = system.stations[index];
    if (base.location ? distance_km(*base.location, station.location) < kSamePlaceKm
                      : same_keyword(base.name, station.id))
      return index;
  }
  return std::nullopt;
}

std::size_t rehome_fleet(System& lists, const CallLog& log, const Homes& homes) {
  std::vector<std::string> ids;
  for (const std::string& id : log.trips.units) ids.push_back(code_form(id));
  std::size_t placed = 0;
  IndexedVector<StationIndex, std::size_t> based(lists.stations.size());
  for (FleetUnit& unit : lists.fleet) {
    const auto logged =
        static_cast<std::size_t>(std::ranges::find(ids, code_form(unit.id)) - ids.begin());
    if (logged < homes.size() && homes[logged]) {
      unit.home = *homes[logged];
      ++placed;
    }
    std::optional<std::size_t>& capacity = lists.stations[unit.home].capacity;
    if (++based[unit.home] > capacity && capacity > 0U) capacity = based[unit.home];
  }
  return placed;
}

}  // namespace sortie::calibrate
