#include "rules/median.hpp"

#include <algorithm>
#include <cmath>

#include "base/elementary.hpp"

namespace sortie {
namespace {

constexpr double kMedianBusyChance = 0.3;
constexpr Seconds kMissingUnitDrive = kHour;
constexpr Seconds kDriveDiscountTime{1800};
constexpr Seconds kLongestRuleMoveUp{900};
constexpr double kLeastMoveUpValue = 600;
constexpr std::size_t kMostMoveUpSteps = 30'000'000;  // Of one unit or station looking at one zone.

}  // namespace

Median::Median(const System& system)
    : system_(&system), drives_(system), station_drives_(system.stations.size()) {}

const ZoneValues& Median::drives_from(StationIndex station) {
  ZoneValues& drives = station_drives_[station];
  if (drives.empty()) {
    drives_.for_each(system_->stations[station].location,
                     [&](ZoneIndex, Seconds drive) { drives.add(drive.value()); });
  }
  return drives;
}

// The hour moves a quarter at a time, so that a simulation can reuse it.
const ZoneValues& Median::weighted_calls(UnitTypeIndex type, Seconds now) {
  constexpr Seconds kQuarter{900};
  const Seconds start = kQuarter * std::floor(now / kQuarter);
  if (std::exchange(forecast_start_, start) != start)
    forecasts_.assign(system_->unit_types.size(), {});
  ZoneValues& weighted = forecasts_[type];
  if (!weighted.empty()) return weighted;
  weighted.assign(system_->zones.size(), 0);
  for (const CallTypeIndex index : system_->call_types.indices()) {
    const Objective& cost = system_->call_types[index].cost;
    if (!cost.is_suited(type)) continue;
    const ZoneValues calls = system_->expected_needs(start, start + kHour, index);
    for (const ZoneIndex zone : calls.indices())
      weighted[zone] += calls[zone] * cost.delay.per_second();
  }
  return weighted;
}

void Median::count(const Plan& plan, UnitTypeIndex type, UnitIndex left_out) {
  const State& state = plan.state();
  if (drives_.set_clock(state.now)) station_drives_.assign(system_->stations.size(), {});
  calls_ = &weighted_calls(type, state.now);
  nearest_.assign(system_->zones.size(), {});
  for (const UnitIndex unit : state.units.indices()) {
    const std::optional<StationIndex> station = plan.station_for(unit);
    if (!station || unit == left_out || state.units[unit].type != type) continue;
    const ZoneValues& drives = drives_from(*station);
    for (const ZoneIndex zone : drives.indices()) {
      auto& [count, list] = nearest_[zone];
      double drive = drives[zone];
      for (std::size_t k = 0; k < count; ++k) {
        if (drive < list[k]) std::swap(drive, list[k]);
      }
      if (count < kRanks) list[count++] = drive;
    }
  }
}

// The new unit takes its place in each zone's list, and those behind it each move down one.
double Median::gain(StationIndex station) {
  const ZoneValues& drives = drives_from(station);
  double total = 0;
  for (const ZoneIndex zone : drives.indices()) {
    const auto& [count, list] = nearest_[zone];
    double chance = 1 - kMedianBusyChance;
    double carried = drives[zone];
    double saved = 0;
    for (std::size_t k = 0; k < count; ++k, chance *= kMedianBusyChance) {
      saved += chance * std::max(0.0, list[k] - carried);
      carried = std::max(carried, list[k]);
    }
    total += (*calls_)[zone] * (saved + chance * (kMissingUnitDrive.value() - carried));
  }
  return total;
}

double Median::discounted(double gain, Seconds drive) {
  return std::max(gain, 0.0) * elementary::exp(-(drive / kDriveDiscountTime));
}

Median::Search Median::best_move_up(const Guards& guards, const Plan& plan,
                                    std::span<const StationIndex> stations) {
  const State& state = plan.state();
  const MoveUps moves(guards, plan);
  std::optional<StationOrder> best;
  double most = kLeastMoveUpValue;
  std::size_t steps = 0;
  for (const UnitIndex index : state.units.indices()) {
    const Unit& unit = state.units[index];
    if (unit.status != UnitStatus::kAtStation || !moves.may_move(index)) continue;
    steps += system_->zones.size() * state.units.size() + stations.size();
    if (steps > kMostMoveUpSteps) return {best, false};
    count(plan, unit.type, index);
    const double present = gain(unit.station);
    for (const StationIndex station : stations) {
      const StationOrder move{index, station};
      const Seconds drive = expected_travel(*system_, state, move);
      if (drive > kLongestRuleMoveUp || !moves.allows(move)) continue;
      steps += system_->zones.size();
      const double value = discounted(gain(station) - present, drive);
      if (value > most) {
        most = value;
        best = move;
      }
    }
  }
  return {best};
}

}  // namespace sortie
