#pragma once

#include "solve/arc/requests.hpp"
#include "solve/stage/part_way.hpp"

namespace sortie::arc {

// Free-flow times to the scenario's calls, from places and from the ways between places and
// stations. The points on those ways are the paper's intermediate locations.
class Drives {
 public:
  // The system and the requests must outlive this. Its first places are those of the requests.
  Drives(const System& system, const Requests& requests, const Deadline& deadline);

  PlaceIndex add_place(const Location& location);

  [[nodiscard]] Seconds direct(PlaceIndex place, RequestIndex call) const {
    return from_places_[place].to_calls[call];
  }

  // For a unit that has covered `progress`, in free-flow time, of the way from a place to a
  // station. Once it has covered all of it, this is the drive from the station, with turnout.
  [[nodiscard]] Seconds via(PlaceIndex place, StationIndex station, Seconds progress,
                            RequestIndex call) const;

  // The station for which via() is least.
  [[nodiscard]] StationIndex best_station(PlaceIndex place, Seconds progress,
                                          RequestIndex call) const;

 private:
  // The way from a place to a station, in seconds of free flow.
  struct StationTrip {
    double length = 0;
    double inverse_length = 0;
  };
  struct FromPlace {
    IndexedVector<RequestIndex, Seconds> to_calls;
    IndexedVector<StationIndex, StationTrip> ways;
  };

  static double squared_drive(const StationTrip& way, double progress, double from_place_squared,
                              double from_station_squared);

  [[nodiscard]] PartWay part_way(PlaceIndex place, StationIndex station, RequestIndex call) const;

  const System& system_;
  const Requests& requests_;
  bool is_straight_;
  IndexedVector<StationIndex, Site> stations_;
  IndexedVector<RequestIndex, Site> scenes_;
  IndexedVector<PlaceIndex, FromPlace> from_places_;
  // Squared if trips are straight.
  IndexedVector<RequestIndex, IndexedVector<StationIndex, double>> from_stations_;
};

}  // namespace sortie::arc
