#pragma once

#include <array>
#include <optional>

#include "model/posting.hpp"
#include "rules/forecast.hpp"
#include "rules/zone_drives.hpp"

namespace sortie {

// The expected weighted drive to the next hour's calls, for each type of unit and the calls that it
// suits. A zone's k-th nearest unit, from k = 0, answers with probability 0.7 × 0.3^k, and a unit
// that is missing counts as an hour away.
class Median {
 public:
  explicit Median(const System& system);

  // Counts the idle units of a type at the stations that the plan gives them, but for one.
  void count(const Plan& plan, UnitTypeIndex type, UnitIndex left_out);
  // How much that unit would shorten the drives from a station.
  [[nodiscard]] double gain(StationIndex station);
  // A gain that comes only after a drive is worth less.
  [[nodiscard]] static double discounted(double gain, Seconds drive);

  struct Search {
    std::optional<StationOrder> best;
    bool is_complete = true;  // False if its budget of work ran out first.
  };
  // The move of one parked unit that is worth most, if it is worth the trouble. Ties go to the
  // station that is listed first.
  Search best_move_up(const Guards& guards, const Plan& plan,
                      std::span<const StationIndex> stations);

 private:
  // Units further down a zone's list would change its sum by less than 1 part in 10,000.
  static constexpr std::size_t kRanks = 8;

  struct Nearest {
    std::size_t count = 0;
    std::array<double, kRanks> drives{};
  };

  const ZoneValues& drives_from(StationIndex station);
  const ZoneValues& weighted_calls(UnitTypeIndex type, Seconds now);

  const System* system_;
  ZoneDrives drives_;
  IndexedVector<StationIndex, ZoneValues> station_drives_;
  std::optional<Seconds> forecast_start_;
  IndexedVector<UnitTypeIndex, ZoneValues> forecasts_;
  const ZoneValues* calls_ = nullptr;
  IndexedVector<ZoneIndex, Nearest> nearest_;
};

}  // namespace sortie
