#include "rules/load_list.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "base/stable_sort.hpp"

namespace sortie {
namespace {

StationIndex base_of(const System& system, const Unit& unit) {
  if (unit.home) return *unit.home;
  return unit.has_station() ? unit.station : system.nearest_station(unit.position);
}

// B(a, k), for each of the units in turn.
std::vector<std::vector<double>> rank_shares(const System& system, const Homes& homes,
                                             std::span<const UnitIndex> units,
                                             const ZoneValues& calls) {
  const double total = std::accumulate(calls.begin(), calls.end(), 0.0);
  std::vector shares(units.size(), std::vector<double>(units.size()));
  std::vector<std::pair<double, std::size_t>> ranking(units.size());
  for (const ZoneIndex zone : calls.indices()) {
    if (calls[zone] <= 0) continue;
    for (std::size_t i = 0; i < units.size(); ++i) {
      const Location& home = system.stations[homes[units[i]]].location;
      ranking[i] = {system.travel.free_flow(home, system.zones[zone].centre).value(), i};
    }
    std::sort(ranking.begin(), ranking.end());
    for (std::size_t k = 0; k < units.size(); ++k) {
      shares[ranking[k].second][k] += calls[zone] / total;
    }
  }
  return shares;
}

}  // namespace

bool update_homes(const System& system, const State& state, Homes& homes) {
  bool changed = homes.size() != state.units.size();
  homes.resize(state.units.size());
  for (const UnitIndex unit : homes.indices()) {
    const StationIndex home = base_of(system, state.units[unit]);
    changed = std::exchange(homes[unit], home) != home || changed;
  }
  return changed;
}

std::size_t ranking_steps(const System& system, const State& state) {
  constexpr std::size_t kStepsToSortOne = 5;
  return kStepsToSortOne * state.units.size() * system.zones.size();
}

LoadList::LoadList(const System& system, const Homes& homes, std::span<const UnitIndex> units,
                   const ZoneValues& calls)
    : places_(homes.size(), 0) {
  // Rounding makes near shares tie and, unlike a tolerance, keeps the order transitive.
  constexpr double kResolution = 1e-4;
  std::vector<std::vector<double>> shares = rank_shares(system, homes, units, calls);
  for (std::vector<double>& row : shares) {
    for (double& share : row) share = std::round(share / kResolution);
  }
  std::vector<std::size_t> order(units.size());
  std::iota(order.begin(), order.end(), 0);
  stably_sort(order, [&](std::size_t a, std::size_t b) { return shares[a] < shares[b]; });
  for (std::size_t place = 0; place < order.size(); ++place) places_[units[order[place]]] = place;
}

UnitIndex LoadList::first(Candidates candidates) const {
  return *std::min_element(candidates.begin(), candidates.end(),
                           [&](UnitIndex a, UnitIndex b) { return places_[a] < places_[b]; });
}

}  // namespace sortie
