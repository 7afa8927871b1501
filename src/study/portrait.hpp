#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "sim/simulation.hpp"
#include "sim/world.hpp"
#include "study/results.hpp"

namespace sortie {

struct ZoneCount {
  std::size_t calls = 0;
  std::size_t late = 0;
};
using ZoneCounts = IndexedVector<ZoneIndex, ZoneCount>;

// The beginning of a run's scored window, move by move.
struct Replay {
  Seconds start;
  Seconds end;
  std::vector<Leg> legs;  // Each unit's are in order of time.
  std::vector<Outcome> calls;
  FleetPlaces units;
};

// What a report shows of one policy at one fleet size, beyond the figures.
struct Portrait {
  std::vector<StationIndex> stations;  // Those of the whole system that this fleet may use.
  ZoneCounts zones;                    // Over all its runs.
  std::optional<Replay> replay;
};
using Portraits = std::map<std::pair<PolicyIndex, std::size_t>, Portrait>;

// The served calls of the scored window, each counted in the zone with the nearest centre.
ZoneCounts count_by_zone(const System& system, const Setting& setting,
                         const IndexedVector<CallNumber, Outcome>& outcomes);

// Ends when every scored call has been reached, or just before more than `max_calls` have arrived.
Replay cut_replay(const System& system, const Setting& setting,
                  const IndexedVector<CallNumber, Outcome>& outcomes, const std::vector<Leg>& legs,
                  std::size_t max_calls);

}  // namespace sortie
