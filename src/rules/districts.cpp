#include "rules/districts.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <optional>
#include <utility>
#include <vector>

#include "model/job.hpp"

namespace sortie {
namespace {

struct District {
  std::vector<UnitIndex> units;
  std::vector<ZoneIndex> zones;
  double covered = 0;
};

// The distribution of the number of busy units when m share an offered load in a loss system. It
// is built outwards from its peak, so that nothing overflows.
std::vector<double> busy_distribution(std::size_t m, double erlangs) {
  const auto peak = static_cast<std::size_t>(std::min(erlangs, static_cast<double>(m)));
  std::vector<double> busy(m + 1, 1);
  for (std::size_t k = peak + 1; k <= m; ++k)
    busy[k] = busy[k - 1] * erlangs / static_cast<double>(k);
  for (std::size_t k = peak; k > 0; --k) busy[k - 1] = busy[k] * static_cast<double>(k) / erlangs;
  const double total = std::accumulate(busy.begin(), busy.end(), 0.0);
  for (double& probability : busy) probability /= total;
  return busy;
}

// For n from 0 to `most`, the chance that one of n given units among those m is free. Term by term
// this is Larson's Σ_{j < n} Q(m, ρ, j) (1 - ρ) ρ^j.
std::vector<double> chance_of_a_free_unit(std::size_t m, double erlangs, std::size_t most) {
  constexpr double kNegligible = 1e-15;
  const std::vector<double> busy = busy_distribution(m, erlangs);
  std::vector<double> chance(most + 1, 1);
  for (std::size_t k = 0; k <= m; ++k) {
    double all_busy = busy[k];
    for (std::size_t n = 0; n <= std::min(k, most) && all_busy > kNegligible; ++n) {
      chance[n] -= all_busy;
      if (n < k) all_busy *= static_cast<double>(k - n) / static_cast<double>(m - n);
    }
  }
  return chance;
}

class DistrictPlanner {
 public:
  DistrictPlanner(const System& system, const Homes& homes, Seconds threshold)
      : system_(system), homes_(homes), calls_(system.demand.expected_calls_by_zone({}, kWeek)) {
    std::map<StationIndex, std::vector<UnitIndex>> based;
    for (const UnitIndex unit : homes.indices()) based[homes[unit]].push_back(unit);
    for (auto& [station, units] : based) districts_.add({std::move(units), {}});
    for (const ZoneIndex zone : system.zones.indices()) choices_.add(two_nearest(zone));
    in_reach_.resize(system.zones.size());
    for (const ZoneIndex zone : system.zones.indices()) {
      for (const UnitIndex unit : homes.indices()) {
        if (trip(unit, zone) <= threshold) in_reach_[zone].push_back(unit);
      }
    }
    measure_loads();
  }

  Districts plan() {
    assign_zones();
    for (District& district : districts_) district.covered = covered_calls(district);
    for (const auto& [first, second] : choices_) {
      if (first != second) gains_.emplace(std::minmax(first, second), std::nullopt);
    }
    while (const std::optional<Pair> pair = best_union()) merge(*pair);

    Districts result{districts_.size(), {}, {}};
    result.of_unit.resize(homes_.size());
    result.of_zone.resize(system_.zones.size());
    for (const DistrictIndex index : districts_.indices()) {
      for (const UnitIndex unit : districts_[index].units) result.of_unit[unit] = index;
      for (const ZoneIndex zone : districts_[index].zones) result.of_zone[zone] = index;
    }
    return result;
  }

 private:
  using Pair = std::pair<DistrictIndex, DistrictIndex>;

  [[nodiscard]] Seconds trip(UnitIndex unit, ZoneIndex zone) const {
    return system_.travel.turnout + system_.travel.expected(system_.stations[homes_[unit]].location,
                                                            system_.zones[zone].centre) /
                                        speed_factor_;
  }

  // The same district twice if there is only one.
  [[nodiscard]] Pair two_nearest(ZoneIndex zone) const {
    std::pair<Seconds, DistrictIndex> first{Seconds::infinite(), {}};
    auto second = first;
    for (const DistrictIndex index : districts_.indices()) {
      const std::pair candidate{trip(districts_[index].units.front(), zone), index};
      second = std::min(second, std::max(first, candidate));
      first = std::min(first, candidate);
    }
    return {first.second, second.second};
  }

  // The units that each zone keeps busy on average, if they come from the nearest home.
  void measure_loads() {
    erlangs_.assign(system_.zones.size(), 0);
    for (const CallTypeIndex index : system_.call_types.indices()) {
      const MeanJob job(system_.call_types[index]);
      const ZoneValues calls = system_.expected_needs({}, kWeek, index);
      for (const ZoneIndex zone : calls.indices()) {
        const Location& scene = system_.zones[zone].centre;
        const auto hospital = system_.nearest_hospital(index, scene);
        const Seconds ride =
            hospital ? system_.travel.expected(scene, system_.hospitals[*hospital].location)
                     : Seconds{};
        const Seconds response = trip(districts_[choices_[zone].first].units.front(), zone);
        erlangs_[zone] += calls[zone] * (job.duration(response, ride) / kWeek);
      }
    }
  }

  void assign_zones() {
    IndexedVector<DistrictIndex, double> loads(districts_.size(), 0.0);
    for (const ZoneIndex zone : choices_.indices()) loads[choices_[zone].first] += erlangs_[zone];
    // The district's part in the sum of its units' squared workloads.
    const auto squares = [&](DistrictIndex index, double change) {
      const double load = loads[index] + change;
      return load * load / static_cast<double>(districts_[index].units.size());
    };
    for (const ZoneIndex zone : choices_.indices()) {
      const auto [from, to] = choices_[zone];
      const double load = erlangs_[zone];
      const bool moves =
          squares(from, -load) + squares(to, load) < squares(from, 0) + squares(to, 0);
      if (moves) {
        loads[from] -= load;
        loads[to] += load;
      }
      districts_[moves ? to : from].zones.push_back(zone);
    }
  }

  [[nodiscard]] double covered_calls(const District& district) const {
    IndexedVector<UnitIndex, std::size_t> belongs(homes_.size(), 0);
    for (const UnitIndex unit : district.units) belongs[unit] = 1;
    double erlangs = 0;
    std::vector<double> calls_by_cover(1);  // By the number of the district's units in reach.
    for (const ZoneIndex zone : district.zones) {
      erlangs += erlangs_[zone];
      std::size_t cover = 0;
      for (const UnitIndex unit : in_reach_[zone]) cover += belongs[unit];
      calls_by_cover.resize(std::max(calls_by_cover.size(), cover + 1));
      calls_by_cover[cover] += calls_[zone];
    }
    const std::vector<double> chance =
        chance_of_a_free_unit(district.units.size(), erlangs, calls_by_cover.size() - 1);
    return std::inner_product(chance.begin(), chance.end(), calls_by_cover.begin(), 0.0);
  }

  [[nodiscard]] District united(Pair pair) const {
    District both = districts_[pair.first];
    const District& other = districts_[pair.second];
    both.units.insert(both.units.end(), other.units.begin(), other.units.end());
    both.zones.insert(both.zones.end(), other.zones.begin(), other.zones.end());
    both.covered = covered_calls(both);
    return both;
  }

  std::optional<Pair> best_union() {
    constexpr double kRounding = 1e-9;
    std::optional<Pair> best;
    double most = kRounding * system_.demand.calls_per_week();
    for (auto& [pair, gain] : gains_) {
      if (!gain) {
        gain =
            united(pair).covered - districts_[pair.first].covered - districts_[pair.second].covered;
      }
      if (*gain > most) {
        most = *gain;
        best = pair;
      }
    }
    return best;
  }

  void merge(Pair merged) {
    const auto [kept, gone] = merged;
    districts_[kept] = united(merged);
    districts_[gone] = {};
    std::vector<DistrictIndex> neighbours;
    std::erase_if(gains_, [&](const auto& entry) {
      const auto [a, b] = entry.first;
      const bool has_a = a == merged.first || a == merged.second;
      const bool has_b = b == merged.first || b == merged.second;
      if (has_a != has_b) neighbours.push_back(has_a ? b : a);
      return has_a || has_b;
    });
    for (const DistrictIndex other : neighbours)
      gains_.emplace(std::minmax(kept, other), std::nullopt);
  }

  const System& system_;
  double speed_factor_ = system_.greatest_speed_factor();
  const Homes& homes_;
  ZoneValues calls_;
  ZoneValues erlangs_;
  IndexedVector<ZoneIndex, std::vector<UnitIndex>> in_reach_;
  IndexedVector<DistrictIndex, District> districts_;
  IndexedVector<ZoneIndex, Pair> choices_;
  std::map<Pair, std::optional<double>> gains_;  // Of each pair of neighbours, once known.
};

}  // namespace

Districts draw_districts(const System& system, const Homes& homes, Seconds threshold) {
  return DistrictPlanner(system, homes, threshold).plan();
}

}  // namespace sortie
