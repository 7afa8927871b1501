#include "calibrate/response/whereabouts.hpp"

#include <algorithm>

#include "calibrate/response/line_fit.hpp"
#include "text/text.hpp"

namespace sortie::calibrate {
namespace {

constexpr Seconds kAnyReturn{2700};

}  // namespace

Whereabouts::Whereabouts(const CallLog& log, const Runs& runs, const System& system, Homes homes)
    : log_(log), system_(system), travel_(system.travel.estimated()), homes_(std::move(homes)) {
  for (const LoggedPlace& base : log.trips.bases) {
    const std::optional<StationIndex> station = station_named(base, system);
    bases_.push_back(station ? system.stations[*station].location : base.location);
  }
  for (const LoggedPlace& named : log.trips.hospitals) {
    hospitals_.push_back(named.location);
    for (const Hospital& hospital : system.hospitals) {
      if (same_keyword(named.name, hospital.id)) hospitals_.back() = hospital.location;
    }
  }
  pace_ = rough_pace(runs);
}

void Whereabouts::place(Departure& departure) const {
  constexpr Seconds kAtOnce{60};
  constexpr double kAmple = 2;
  const Run& run = *departure.run;
  if (!run.idle || *run.idle < Seconds{} - kAtOnce) return;
  const std::optional<Location> cleared =
      run.previous != nullptr ? end_of(*run.previous) : std::nullopt;
  if (*run.idle <= kAtOnce) {
    departure.start = cleared;
    return;
  }
  const std::optional<Location> station = station_of(*run.trip);
  if (!station) return;
  const Seconds ample =
      cleared ? kAtOnce + kAmple * pace_ * travel_.free_flow(*cleared, *station) : kAnyReturn;
  if (*run.idle < ample) return;
  departure.start = station;
  departure.is_from_station = true;
}

void Whereabouts::presume(Departure& departure) const {
  const auto distance = [&](const Station& station) {
    return distance_km(station.location, departure.run->call->location);
  };
  departure.start = station_of(*departure.run->trip);
  if (!departure.start)
    departure.start = std::ranges::min_element(system_.stations, {}, distance)->location;
  departure.is_from_station = !departure.run->may_have_queued;
}

std::optional<Location> Whereabouts::nearest_hospital(CallTypeIndex need,
                                                      const Location& scene) const {
  const std::optional<HospitalIndex> hospital =
      least_by(system_.call_types[need].hospitals, [&](HospitalIndex index) {
        return travel_.free_flow(scene, system_.hospitals[index].location);
      });
  return hospital ? std::optional(system_.hospitals[*hospital].location) : std::nullopt;
}

// From drives after long rests. Any lead is in it, which errs on the safe side.
double Whereabouts::rough_pace(const Runs& runs) const {
  constexpr std::size_t kEnough = 300;
  std::vector<Timing> drives;
  for (std::size_t i = 0; i < runs.all.size() && drives.size() < kEnough; ++i) {
    const Run& run = runs.all[i];
    const std::optional<Location> station = station_of(*run.trip);
    const std::optional<double> way = runs.way_s(run);
    if (station && way && run.idle > kAnyReturn)
      drives.push_back({travel_.free_flow(*station, run.call->location).value(), *way});
  }
  if (static_cast<double>(drives.size()) < Moments::kFewestToTell) return travel_.mean_pace();
  return fit_line(drives, false).slope;
}

std::optional<Location> Whereabouts::station_of(const Trip& trip) const {
  if (trip.base != Trip::kNone && bases_[trip.base]) return bases_[trip.base];
  const std::optional<StationIndex> home =
      trip.unit != Trip::kNone ? homes_[trip.unit] : std::nullopt;
  return home ? std::optional(system_.stations[*home].location) : std::nullopt;
}

std::optional<Location> Whereabouts::end_of(const Trip& trip) const {
  const ObservedCall& call = log_.calls[trip.call];
  if (trip.hospital != Trip::kNone && hospitals_[trip.hospital]) return hospitals_[trip.hospital];
  if (trip.hospital != Trip::kNone || trip.after_call_s(Milestone::kLeftScene) >= 0 ||
      trip.after_call_s(Milestone::kAtHospital) >= 0)
    return nearest_hospital(call.type, call.location);
  if (trip.after_call_s(Milestone::kOnScene) < 0) return std::nullopt;
  return call.location;
}

}  // namespace sortie::calibrate
