#pragma once

#include "calibrate/response/line_fit.hpp"
#include "calibrate/response/runs.hpp"

// Finding a place by how long drives from it or to it take. Distances are straight, which is enough
// to tell one station from another.
namespace sortie::calibrate {

inline constexpr int kPlacingRounds = 3;  // Of fitting a speed to places, and places to the speed.

// A drive between a scene and the place that is sought.
struct Sighting {
  Location scene;
  double seconds = 0;
};
using Sightings = std::vector<Sighting>;

// The places of the `count` least scores, in order.
std::vector<std::size_t> least_scores(std::vector<double> scores, std::size_t count);

// For each unit, its drives after its longest rests, by when it will have been back.
std::vector<Sightings> rested_drives(const CallLog& log, const Runs& runs);

// The mean of the scenes of the quickest third.
Location middle_of_quickest(const Sightings& drives);

// The line gives seconds for kilometres.
double misfit_from(const Location& place, const Sightings& drives, const Line& line);

void add_timings(const Location& place, const Sightings& drives, std::vector<Timing>& timings);

}  // namespace sortie::calibrate
