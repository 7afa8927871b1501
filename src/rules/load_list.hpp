#pragma once

#include <cstddef>
#include <span>

#include "model/state.hpp"
#include "rules/forecast.hpp"
#include "rules/sequential.hpp"

namespace sortie {

// Where each unit of a state is based.
using Homes = IndexedVector<UnitIndex, StationIndex>;

// Sets `homes` to the state's, and says whether that changed them. A unit from outside the fleet
// is based at its present station, or else at the nearest.
bool update_homes(const System& system, const State& state, Homes& homes);

// What it takes to rank all units for all zones, in the steps of Round::afford.
std::size_t ranking_steps(const System& system, const State& state);

// Bandara's fixed list. Each zone ranks the units by travel time from home, and B(a, k) is the
// share of calls in the zones that rank unit a k-th. The list is in rising lexicographic order of
// (B(a, 1), B(a, 2), ...), so the unit that is first choice for the fewest calls comes first.
class LoadList {
 public:
  LoadList() = default;
  // Only the zones with calls count.
  LoadList(const System& system, const Homes& homes, std::span<const UnitIndex> units,
           const ZoneValues& calls);

  // The candidates must all be on the list.
  [[nodiscard]] UnitIndex first(Candidates candidates) const;

 private:
  IndexedVector<UnitIndex, std::size_t> places_;
};

}  // namespace sortie
