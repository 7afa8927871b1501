#pragma once

#include "model/state.hpp"
#include "rules/forecast.hpp"
#include "rules/zone_drives.hpp"

namespace sortie {

// Andersson and Värbrand's measure of a set of units. Zone z has (1 / λ_z) Σ_a 1 / t(a, z), and the
// set has that of its worst zone. Zones that expect no calls do not count.
class Preparedness {
 public:
  explicit Preparedness(const System& system);

  // For each zone, 1 / t from a station.
  const ZoneValues& nearness(StationIndex station);
  // The same from where the unit is now. The result lasts until the next call.
  const ZoneValues& nearness(const Unit& unit);

  // Starts a set with no units, at the speeds of that moment.
  void reset(Seconds now);
  void add(const ZoneValues& nearness);

  [[nodiscard]] double with(const ZoneValues& nearness) const { return worst_zone(nearness, 1); }
  [[nodiscard]] double without(const ZoneValues& nearness) const {
    return worst_zone(nearness, -1);
  }

 private:
  void measure(const Location& from, Seconds turnout, ZoneValues& nearness) const;
  [[nodiscard]] double worst_zone(const ZoneValues& change, double sign) const;

  const System* system_;
  Forecast forecast_;
  ZoneDrives drives_;
  IndexedVector<StationIndex, ZoneValues> station_nearness_;  // Each empty until needed.
  ZoneValues unit_nearness_;
  const ZoneValues* calls_ = nullptr;
  ZoneValues total_;
};

// Travel times are floored at this wherever they divide.
inline constexpr Seconds kShortestTrip{60};

}  // namespace sortie
