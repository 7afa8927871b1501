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

// The future of fleet_at_home() in which these calls arrive. They are in order of time.
Scenario scenario_of(const System& system, std::vector<FutureCall> calls, Seconds end);

}  // namespace sortie
