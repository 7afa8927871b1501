#pragma once

#include <span>

#include "solve/itinerary/network.hpp"

namespace sortie::itinerary {

// Works out the hours of each start's crew, in a network that has its places and starts.
class CrewLister {
 public:
  // The arguments must outlive it. `spots` are those of the network's places.
  CrewLister(const System& system, const Geometry& geometry, const State& state,
             const Scenario& scenario, const Network& network,
             const IndexedVector<PlaceIndex, Spot>& spots)
      : system_(system),
        geometry_(geometry),
        state_(state),
        scenario_(scenario),
        network_(network),
        spots_(spots) {}

  // `goal` is the station that the start is sent to. None if its hours cannot matter.
  [[nodiscard]] std::optional<Crew> crew_of(const Start& start,
                                            std::optional<StationIndex> goal) const;
  [[nodiscard]] double drive_to_station(const Spot& from) const {
    return drive(from, geometry_.nearest_station(from));
  }

 private:
  [[nodiscard]] double from_now(Seconds moment) const { return (moment - state_.now).value(); }
  [[nodiscard]] bool is_in_sight(Seconds moment) const;
  [[nodiscard]] double drive(const Spot& from, StationIndex to) const;
  void add_shift(const Unit& unit, const Spot& place, Crew& crew) const;

  const System& system_;
  const Geometry& geometry_;
  const State& state_;
  const Scenario& scenario_;
  const Network& network_;
  const IndexedVector<PlaceIndex, Spot>& spots_;
};

// What an itinerary pays for its crew's overtime and late break, beyond what its start owes
// already. It is never negative, so bounds that leave it out still hold.
//
// The crew drives home from the last job that it begins within its shift. It takes its break in the
// first gap between jobs that is long enough, once it has reached the nearest station.
double crew_cost(const Network& network, const Start& start, std::span<const Leg> legs);

// A bound on that for every itinerary that begins with these legs.
double least_crew_cost(const Network& network, const Start& start, std::span<const Leg> legs);

}  // namespace sortie::itinerary
