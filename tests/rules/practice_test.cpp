// What control rooms do, and the median measure of stations. Units drive 1 km a minute.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "model/random.hpp"
#include "rules/answers.hpp"

namespace sortie::test {
namespace {

TEST(Practice, SendsTheUnitThatCostsLeastAndNeverHoldsForABusyOne) {
  Town town;
  base_unit(town, 1);
  const UnitIndex suited = town.add_unit(Town::kAls, town.add_station(at(20)));
  town.add_busy_unit(Town::kAls, at(0), Seconds(590));
  const CallIndex call = town.add_call(Town::kUrgentAls, at(0));
  EXPECT_EQ(unit_sent(answer(town, "practice"), call), suited);
}

TEST(Practice, TakesCallsByWeightAndThenAge) {
  Town town;
  town.add_station(at(0));
  town.add_call(Town::kLow, at(1), kHour);
  town.add_call(Town::kUrgent, at(1), kMinute);
  const CallIndex older = town.add_call(Town::kUrgent, at(9), 2 * kMinute);
  const UnitIndex unit = town.add_free_unit(Town::kBls, at(0));
  EXPECT_EQ(unit_sent(answer(town, "practice"), older), unit);
}

TEST(Practice, GoesHomeOrToTheNearestStationIfThatIsFull) {
  Town town;
  const StationIndex near = town.add_station(at(1));
  const StationIndex home = town.add_station(at(50));
  const UnitIndex unit = town.add_free_unit(Town::kBls, at(0));
  town.state.units[unit].home = home;
  EXPECT_EQ(station_given(answer(town, "practice"), unit), home);
  town.system.stations[home].capacity = 0;
  EXPECT_EQ(station_given(answer(town, "practice"), unit), near);
}

// The measure R of the manual for the BLS units, with one of them at `station` or left out.
double median_measure(const Town& town, UnitIndex moved, std::optional<StationIndex> station) {
  const System& system = town.system;
  double total = 0;
  for (const CallTypeIndex type : {Town::kLow, Town::kUrgent}) {
    const auto calls = system.demand.expected_calls_by_zone({}, kHour, type);
    for (const ZoneIndex zone : calls.indices()) {
      std::vector<double> drives;
      for (const UnitIndex index : town.state.units.indices()) {
        const Unit& unit = town.state.units[index];
        const std::optional<StationIndex> from = index == moved ? station : unit.station;
        if (from && unit.type == Town::kBls)
          drives.push_back(
              system.travel.expected(system.stations[*from].location, system.zones[zone].centre)
                  .value());
      }
      std::ranges::sort(drives);
      for (std::size_t k = 0; k < drives.size(); ++k) {
        total += calls[zone] * system.call_types[type].weight() * 0.7 * std::pow(0.3, k) *
                 (drives[k] - 3600);
      }
    }
  }
  return total;
}

Town parked_town(std::uint64_t seed) {
  RandomStream random(seed, Purpose::kTest);
  const auto place = [&] {
    const double east = 25 * random.uniform();
    return at(east, 20 * random.uniform());
  };
  Town town;
  for (int i = 0; i < 8; ++i) town.add_station(place());
  for (std::size_t i = 0; i < 8; ++i) {
    const Location centre = place();
    town.add_demand(centre, CallTypeIndex(i % 2), random.uniform());
  }
  for (int i = 0; i < 5; ++i)
    town.add_unit(i == 0 ? Town::kAls : Town::kBls, StationIndex(random.below(8)));
  return town;
}

double median_value(const Town& town, const StationOrder& move, std::optional<StationIndex> from) {
  const double fall =
      median_measure(town, move.unit, from) - median_measure(town, move.unit, move.station);
  return fall * std::exp(-expected_travel(town.system, town.state, move).value() / 1800);
}

TEST(Median, GivesAFreedUnitTheStationThatTheFormulaGives) {
  for (std::uint64_t seed = 0; seed < 50; ++seed) {
    Town town = parked_town(seed);
    const UnitIndex unit = town.add_free_unit(Town::kBls, at(10, 10));
    const auto best = least_by(town.system.stations.indices(), [&](StationIndex station) {
      return Cost(-median_value(town, {unit, station}, {}));
    });
    EXPECT_EQ(station_given(answer(town, "closest", {.station_rule = StationRule::kMedian}), unit),
              best)
        << "seed " << seed;
  }
}

TEST(Median, MakesTheOneMoveUpThatTheFormulaGives) {
  std::size_t moves = 0;
  for (std::uint64_t seed = 0; seed < 50; ++seed) {
    const Town town = parked_town(seed);
    std::vector<Order> expected;
    double most = 600;
    for (const UnitIndex unit : town.state.units.indices()) {
      for (const StationIndex station : town.system.stations.indices()) {
        const StationOrder move{unit, station};
        const double value = median_value(town, move, town.state.units[unit].station);
        if (value <= most || expected_travel(town.system, town.state, move) > Seconds(900))
          continue;
        most = value;
        expected = {move};
      }
    }
    // Of two units at one station, rounding may favour either.
    const auto ends = [&](const std::vector<Order>& orders) {
      std::vector<StationIndex> stations;
      for (const Order& order : orders) {
        const auto& move = std::get<StationOrder>(order);
        stations.insert(stations.end(), {town.state.units[move.unit].station, move.station});
      }
      return stations;
    };
    EXPECT_EQ(ends(answer(town, "practice", {.move_ups = true}).orders), ends(expected))
        << "seed " << seed;
    EXPECT_TRUE(answer(town, "closest", {.move_ups = true}).orders.empty());
    moves += expected.size();
  }
  EXPECT_GT(moves, 10U);
  EXPECT_LT(moves, 50U);
}

}  // namespace
}  // namespace sortie::test
