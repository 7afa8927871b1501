#include "model/scenario.hpp"

#include <gtest/gtest.h>

#include "model/decision.hpp"
#include "model/waiting.hpp"
#include "support/town.hpp"

namespace sortie::test {
namespace {

// Six calls an hour in zone 0 late on Sunday, then twelve in zone 1 from 01:00 to 02:00 on Monday.
Town town_with_night_calls() {
  Town town;
  town.add_demand(at(0), Town::kLow, 0);
  town.add_demand(at(20), Town::kUrgent, 0);
  const std::vector<DemandRow> rows{{ZoneIndex(0), Town::kLow, kWeek - kHour, kWeek, 4},
                                    {ZoneIndex(0), Town::kLow, kWeek - kHour, kWeek, 2},
                                    {ZoneIndex(1), Town::kUrgent, kHour, 2 * kHour, 12}};
  town.system.demand = Demand(2, 4, rows);
  return town;
}

TEST(Demand, RowsAddUpAcrossTheEndOfTheWeek) {
  const Demand demand = town_with_night_calls().system.demand;
  const Seconds from = 3 * kWeek - kHour / 2;
  EXPECT_NEAR(demand.expected_calls(from, from + 2 * kHour), 9, 1e-9);
  const auto by_zone = demand.expected_calls_by_zone(from, from + 2 * kHour);
  EXPECT_NEAR(by_zone[ZoneIndex(0)], 3, 1e-9);
  EXPECT_NEAR(by_zone[ZoneIndex(1)], 6, 1e-9);
}

TEST(Scenario, CallsArePoissonAtTheRateOfTheirHourAndZone) {
  const Town town = town_with_night_calls();
  constexpr std::size_t kDraws = 2000;
  double sum = 0;
  double squares = 0;
  for (std::size_t n = 0; n < kDraws; ++n) {
    const auto calls = draw_arrivals(town.system, kWeek - kHour / 2, kWeek + 3 * kHour,
                                     RandomStream(n, Purpose::kTest));
    for (const FutureCall& call : calls) {
      const bool on_sunday = call.received < kWeek;
      ASSERT_TRUE(on_sunday ||
                  (call.received > kWeek + kHour && call.received < kWeek + 2 * kHour));
      ASSERT_EQ(call.type, on_sunday ? Town::kLow : Town::kUrgent);
      ASSERT_EQ(call.location, at(on_sunday ? 0 : 20));
    }
    sum += static_cast<double>(calls.size());
    squares += static_cast<double>(calls.size() * calls.size());
  }
  const double mean = sum / kDraws;
  EXPECT_NEAR(mean, 15, 0.3);
  EXPECT_NEAR(squares / kDraws - mean * mean, 15, 1.5);
}

TEST(Scenario, CallsFallUniformlyWithinTheirZone) {
  Town town;
  town.system.zones[town.add_demand(at(3, 4), Town::kLow, 100)].radius_km = 2;
  const auto calls = draw_arrivals(town.system, {}, 2 * kDay, RandomStream(1, Purpose::kTest));
  double inner = 0;
  for (const FutureCall& call : calls) {
    ASSERT_LE(distance_km(call.location, at(3, 4)), 2);
    inner += distance_km(call.location, at(3, 4)) < 1 ? 1 : 0;
  }
  EXPECT_NEAR(inner / static_cast<double>(calls.size()), 0.25, 0.02);
}

TEST(Scenario, NoDemandGivesNoCalls) {
  EXPECT_TRUE(draw_arrivals(Town().system, {}, kWeek, RandomStream(1, Purpose::kTest)).empty());
}

TEST(Scenario, TheDemandScaleMultipliesTheRates) {
  Town town;
  town.add_demand(at(0), Town::kLow, 100);
  const RandomStream stream(1, Purpose::kTest);
  EXPECT_NEAR(static_cast<double>(draw_arrivals(town.system, {}, kDay, stream, 1.5).size()), 3600,
              200);
  EXPECT_TRUE(draw_arrivals(town.system, {}, kDay, stream, 0).empty());
}

TEST(RandomStream, StrataSpreadEachDrawEvenlyAndKeepDrawsUncorrelated) {
  constexpr std::uint32_t kCount = 256;
  double products = 0;
  constexpr std::uint64_t kSeeds = 50;
  for (std::uint64_t seed = 0; seed < kSeeds; ++seed) {
    std::vector<int> hits(kCount, 0);
    for (std::uint32_t n = 0; n < kCount; ++n) {
      RandomStream stream = RandomStream(seed, Purpose::kTest).stratum(n).branch(5);
      const double first = stream.uniform();
      const double second = stream.uniform();
      ++hits[static_cast<std::size_t>(second * kCount)];
      products += 12 * (first - 0.5) * (second - 0.5) / (kCount * kSeeds);
    }
    ASSERT_EQ(hits, std::vector<int>(kCount, 1));
  }
  EXPECT_NEAR(products, 0, 0.03);
}

TEST(ServiceTime, RemainingTimeDependsOnTheTimeSpent) {
  const ServiceTime time{Seconds(600), Seconds(300), Seconds(500)};
  EXPECT_EQ(time.remaining(1, Seconds(200)), Seconds(700));
  EXPECT_EQ(time.remaining(1, Seconds(700)), Seconds(300));
  EXPECT_EQ(time.remaining(1, Seconds(1000)), Seconds(100));
  EXPECT_EQ(time.remaining(1, Seconds(1100)), Seconds(0));
}

TEST(Release, AUnitThatHasOverstayedIsExpectedToTakeHalfTheExcessAgain) {
  Town town;
  town.add_station(at(0));
  const Seconds now = town.state.now;
  Unit& unit = town.state.units[town.add_busy_unit(Town::kBls, at(2), Seconds(4600))];
  EXPECT_EQ(expected_release(town.system, town.state, unit).time - now, Seconds(2000));
  // The drive may take 1800 s and three times 120 s. The 600 s on scene are still to come.
  unit.status = UnitStatus::kToScene;
  EXPECT_NEAR((expected_release(town.system, town.state, unit).time - now).value(), 1220 + 600,
              0.01);
}

TEST(Release, SampledTimesAverageToTheExpectedOne) {
  for (std::uint64_t seed = 0; seed < 8; ++seed) {
    const Town town = random_town(seed);
    const State& state = town.state;
    constexpr std::size_t kDraws = 3000;
    IndexedVector<UnitIndex, Seconds> means(state.units.size());
    for (std::size_t n = 0; n < kDraws; ++n) {
      const Scenario scenario =
          draw_scenario(town.system, state, {}, RandomStream(n, Purpose::kTest));
      for (const UnitIndex u : means.indices()) {
        means[u] += release_of(town.system, state, state.units[u], scenario.units[u]).time / kDraws;
      }
    }
    for (const UnitIndex u : means.indices()) {
      const Seconds expected = expected_release(town.system, state, state.units[u]).time;
      EXPECT_NEAR(means[u].value(), expected.value(), 1 + 0.05 * (expected - state.now).value());
    }
  }
}

TEST(ReviewDelay, IsTheTimeUntilAWaitingCallFallsDue) {
  Town town;
  town.system.call_types[Town::kLow].max_hold = Seconds(200);
  const UnitIndex unit = town.add_unit(Town::kBls, town.add_station(at(0)));
  const CallIndex call = town.add_call(Town::kLow, at(1), Seconds(150));
  EXPECT_EQ(review_delay({}, Plan(town.system, town.state), false), Seconds(50));
  const std::vector<Order> orders{DispatchOrder{unit, call, {}}};
  EXPECT_FALSE(review_delay({}, Plan(town.system, town.state, orders), false));
}

}  // namespace
}  // namespace sortie::test
