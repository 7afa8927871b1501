#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "model/state.hpp"
#include "rules/forecast.hpp"
#include "rules/zone_drives.hpp"

namespace sortie {

// Expected coverage, as in MEXCLP. A unit covers the zones that it reaches within a threshold, and
// is busy with probability q, so the k-th unit to cover zone z adds λ_z (1 - q) q^(k-1).
class Coverage {
 public:
  using Zones = std::span<const ZoneIndex>;

  Coverage(const System& system, Seconds threshold, double busy_fraction);

  [[nodiscard]] Seconds threshold() const { return threshold_; }

  Zones zones_of(StationIndex station) {
    std::optional<std::vector<ZoneIndex>>& zones = station_zones_[station];
    if (!zones) [[unlikely]]
      find_zones(system_->stations[station].location, system_->travel.turnout, zones.emplace());
    return *zones;
  }
  // The zones covered from where the unit is now. The result lasts until the next call.
  Zones zones_of(const Unit& unit);

  // Starts a count with no units, at the speeds of that moment.
  void reset(Seconds now);
  void add(Zones zones) {
    for (const ZoneIndex zone : zones) ++counts_[zone];
    if (++units_ == shares_.size()) shares_.push_back(shares_.back() * busy_fraction_);
  }

  // What one more unit covering these zones would add.
  [[nodiscard]] double gain(Zones zones) const { return marginal(zones, 0); }
  // What would go with a counted unit that covers these zones.
  [[nodiscard]] double loss(Zones zones) const { return marginal(zones, 1); }

 private:
  void find_zones(const Location& from, Seconds turnout, std::vector<ZoneIndex>& zones) const;
  [[nodiscard]] double marginal(Zones zones, std::uint32_t left_out) const;

  const System* system_;
  Seconds threshold_;
  double busy_fraction_;
  Forecast forecast_;
  ZoneDrives drives_;
  IndexedVector<StationIndex, std::optional<std::vector<ZoneIndex>>> station_zones_;
  std::vector<ZoneIndex> unit_zones_;
  const ZoneValues* calls_ = nullptr;
  IndexedVector<ZoneIndex, std::uint32_t> counts_;
  std::size_t units_ = 0;
  std::vector<double> shares_;  // (1 - q) q^k, for k up to the units counted.
};

}  // namespace sortie
