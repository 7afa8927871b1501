#pragma once

#include "model/system.hpp"
#include "model/travel/part_way.hpp"

namespace sortie {

using OriginIndex = Index<struct OriginTag>;

// Free-flow times to the calls of a scenario, from some places and from the ways between those and
// the stations. Unlike SceneDrives it works out every trip beforehand, and on the sphere.
class DriveTable {
 public:
  // The system must outlive this.
  explicit DriveTable(const System& system);

  // Every scene comes before the first origin. `turnout` is as free-flow time.
  void add_scene(const Location& location, Seconds turnout);
  OriginIndex add_origin(const Location& location);

  [[nodiscard]] Seconds direct(OriginIndex place, SceneIndex call) const {
    return from_places_[place].to_calls[call];
  }

  // For a unit that has covered `progress`, in free-flow time, of the way from a place to a
  // station. Once it has covered all of it, this is the drive from the station, with turnout.
  [[nodiscard]] Seconds via(OriginIndex place, StationIndex station, Seconds progress,
                            SceneIndex call) const;

  // The station for which via() is least.
  [[nodiscard]] StationIndex best_station(OriginIndex place, Seconds progress,
                                          SceneIndex call) const;

 private:
  // The way from a place to a station, in seconds of free flow.
  struct Trip {
    double length = 0;
    double inverse_length = 0;
  };
  struct FromPlace {
    IndexedVector<SceneIndex, Seconds> to_calls;
    IndexedVector<StationIndex, Trip> ways;
  };

  static double squared_drive(const Trip& way, double progress, double from_place_squared,
                              double from_station_squared);

  const System& system_;

  bool is_straight_;
  IndexedVector<StationIndex, Site> stations_;
  IndexedVector<SceneIndex, Site> scenes_;
  IndexedVector<SceneIndex, Seconds> turnouts_;
  IndexedVector<OriginIndex, FromPlace> from_places_;
  // Squared if trips are straight.
  IndexedVector<SceneIndex, IndexedVector<StationIndex, double>> from_stations_;
};

}  // namespace sortie
