#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "model/scenario.hpp"

namespace sortie {

// The first `size` stations, and any later ones that the first `size` units call home. `size` is
// from 1 to the size of the fleet.
std::vector<StationIndex> stations_of_fleet(const System& system, std::size_t size);

// The system with only those units and stations.
System with_fleet(const System& system, std::size_t size);

// For each unit of a simulated state, its place in `system.fleet`. A state lists units by id.
using FleetPlaces = IndexedVector<UnitIndex, std::size_t>;
FleetPlaces fleet_places(const System& system);

// The system's fleet at its home stations, in that order, with no calls. Crews are on duty or off
// as the roster says.
State fleet_at_home(const System& system, Seconds now);

// The calls of one replication during [from, to), with their draws. They depend on neither the
// fleet nor the policy, and have nothing in common with any policy's scenarios.
std::vector<FutureCall> draw_world(const System& system, Seconds from, Seconds to,
                                   std::uint64_t seed, std::size_t replication);

// A replication's draws for the ways in which its world differs from what a policy expects.
enum class Departure : std::uint8_t { kServiceTimes, kOverrides, kTimesToDispatch };
RandomStream departure_stream(std::uint64_t seed, std::size_t replication, Departure departure);

// Gives each call the time that it took to be ready for dispatch. Its needs share that of its plan.
void draw_times_to_dispatch(const System& system, std::uint64_t seed, std::size_t replication,
                            std::vector<FutureCall>& calls);

// Draws the times on scene and at hospital again, from log-normal distributions with the same
// means. `spread` is the standard deviation over the mean.
void make_service_lognormal(const System& system, double spread, const RandomStream& stream,
                            std::vector<FutureCall>& calls);

// The future of fleet_at_home() in which these calls arrive. They are in order of time.
Scenario scenario_of(const System& system, std::vector<FutureCall> calls, Seconds end);

}  // namespace sortie
