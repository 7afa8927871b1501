#pragma once

#include "calibrate/response/homes.hpp"

namespace sortie::calibrate {

// A run, and where it began if that is known.
struct Departure {
  const Run* run = nullptr;
  std::optional<CallTypeIndex> need;
  std::optional<Location> start;
  bool is_from_station = false;
};

// Works out where runs began and ended. The log and the system must outlive it.
class Whereabouts {
 public:
  Whereabouts(const CallLog& log, const Runs& runs, const System& system, Homes homes);

  // A unit is where it cleared if it is sent again at once, and at its station once it has had
  // ample time to get there. In between it may be anywhere on the way, and gets no start.
  void place(Departure& departure) const;

  // For want of anything better: its own station, or else the nearest.
  void presume(Departure& departure) const;

  // As a simulation chooses it, so that its rides take as long as the log's.
  [[nodiscard]] std::optional<Location> nearest_hospital(CallTypeIndex need,
                                                         const Location& scene) const;

 private:
  [[nodiscard]] double rough_pace(const Runs& runs) const;
  [[nodiscard]] std::optional<Location> station_of(const Trip& trip) const;
  [[nodiscard]] std::optional<Location> end_of(const Trip& trip) const;

  const CallLog& log_;
  const System& system_;
  Travel travel_;
  Homes homes_;
  std::vector<std::optional<Location>> bases_;
  std::vector<std::optional<Location>> hospitals_;
  double pace_ = 1;
};

}  // namespace sortie::calibrate
