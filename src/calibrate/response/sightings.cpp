#include "calibrate/response/sightings.hpp"

#include <algorithm>
#include <cmath>

namespace sortie::calibrate {

std::vector<std::size_t> least_scores(std::vector<double> scores, std::size_t count) {
  std::vector<std::size_t> places;
  while (places.size() < std::min(count, scores.size())) {
    const auto least = std::ranges::min_element(scores);
    places.push_back(static_cast<std::size_t>(least - scores.begin()));
    *least = INFINITY;
  }
  return places;
}

std::vector<Sightings> rested_drives(const CallLog& log, const Runs& runs) {
  constexpr std::size_t kMostSightings = 40;
  constexpr Seconds kShortestRest{900};
  std::vector<Sightings> drives(log.trips.units.size());
  std::vector<std::vector<double>> scores(drives.size());
  for (const Run& run : runs.all) {
    const double way = runs.way_s(run).value_or(0);
    if (way <= 0 || run.idle.value_or(Seconds{}) < kShortestRest) continue;
    drives[run.trip->unit].push_back({run.call->location, way});
    scores[run.trip->unit].push_back(-run.idle->value());
  }
  for (std::size_t unit = 0; unit < drives.size(); ++unit) {
    Sightings kept;
    for (const std::size_t place : least_scores(scores[unit], kMostSightings))
      kept.push_back(drives[unit][place]);
    drives[unit] = std::move(kept);
  }
  return drives;
}

Location middle_of_quickest(const Sightings& drives) {
  std::vector<double> times;
  for (const Sighting& drive : drives) times.push_back(drive.seconds);
  Location middle;
  double count = 0;
  for (const std::size_t place : least_scores(times, 1 + drives.size() / 3)) {
    const Location& scene = drives[place].scene;
    middle = ++count == 1 ? scene : along(middle, scene, 1 / count);
  }
  return middle;
}

double misfit_from(const Location& place, const Sightings& drives, const Line& line) {
  double sum = 0;
  for (const Sighting& drive : drives)
    sum += misfit(drive.seconds, line.at(distance_km(place, drive.scene)));
  return sum;
}

void add_timings(const Location& place, const Sightings& drives, std::vector<Timing>& timings) {
  for (const Sighting& drive : drives)
    timings.push_back({distance_km(place, drive.scene), drive.seconds});
}

}  // namespace sortie::calibrate
