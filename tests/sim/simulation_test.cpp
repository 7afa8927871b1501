#include "sim/simulation.hpp"

#include <gtest/gtest.h>

#include <stdexcept>

#include "rules/rule.hpp"
#include "sim/world.hpp"
#include "support/play_out.hpp"
#include "support/town.hpp"

namespace sortie::test {
namespace {

constexpr double kRounding = 0.01;
constexpr Draws kPlainLuck{.scene = Seconds(600), .handover = Seconds(300)};

// One unit at 0 km and a hospital at 10 km.
class OneUnit : public testing::Test {
 protected:
  OneUnit() { town_.add_hospital(at(10)); }

  void add_arrival(double after_s, double east_km, Draws draws = kPlainLuck,
                   CallTypeIndex type = Town::kLow) {
    scenario_.arrivals.push_back({town_.state.now + Seconds(after_s), type, at(east_km), draws});
  }
  IndexedVector<CallNumber, Outcome> play() {
    return play_out(town_.system, town_.state, scenario_, *make_rule(town_.system, "closest", {}));
  }
  // Stops at the first call.
  Simulation& begin() {
    simulation_.start(town_.state, scenario_);
    simulation_.advance();
    return simulation_;
  }
  static void give(Simulation& simulation, Order order, std::optional<Seconds> review_in = {}) {
    simulation.apply({&order, 1}, review_in);
  }

  Town town_;
  UnitIndex unit_ = town_.add_unit(Town::kBls, town_.add_station(at(0)));
  Scenario scenario_ = scenario_of(town_.system, {}, kWeek);
  Simulation simulation_{town_.system};
  DispatchOrder dispatch_{unit_, CallIndex(0), HospitalIndex(0)};
};

TEST_F(OneUnit, AQueuedCallWaitsForTheWholeJobBeforeIt) {
  add_arrival(0, 4, {2, 1.5, 1, Seconds(600), Seconds(300)});
  add_arrival(100, 7, kPlainLuck, Town::kUrgentAls);
  const auto outcomes = play();
  EXPECT_NEAR(outcomes.front().response().value(), 480, kRounding);
  const double response = 480 + 600 + 540 + 300 + 180 - 100;
  EXPECT_NEAR(outcomes.back().response().value(), response, kRounding);
  EXPECT_NEAR(outcomes.back().cost.value(), 4 * response + 14400, kRounding);
}

TEST_F(OneUnit, TheTimeToDispatchCountsInTheResponseButKeepsNoUnit) {
  town_.system.call_types[Town::kLow].time_to_dispatch.fixed = Seconds(90);
  add_arrival(0, 4);
  draw_times_to_dispatch(town_.system, 1, 1, scenario_.arrivals);
  const State& shown = begin().state();
  EXPECT_EQ(shown.now - shown.calls.front().received, Seconds(90));
  const Outcome outcome = play().front();
  EXPECT_NEAR(outcome.response().value(), 90 + 240, kRounding);
  EXPECT_NEAR(outcome.cost.value(), 90 + 240, kRounding);
  EXPECT_NEAR((outcome.released - outcome.dispatched).value(), 240 + 600 + 360 + 300, kRounding);
}

TEST_F(OneUnit, AUnitOnItsWayBackLeavesFromWhereItHasGot) {
  add_arrival(0, 10, {1, 1, 2, Seconds(600), Seconds(300)});
  add_arrival(600 + 600 + 300 + 480, 0);  // 4 km into the return, at half speed.
  EXPECT_NEAR(play().back().response().value(), 360, kRounding);
}

TEST_F(OneUnit, AUnitComesFreeAtTheSceneWithoutATransport) {
  add_arrival(0, 4, {.scene = Seconds(600), .handover = Seconds(300), .transported = false});
  add_arrival(1, 5);
  EXPECT_NEAR(play().back().response().value(), 240 + 600 + 60 - 1, kRounding);
}

TEST_F(OneUnit, TheStateDoesNotTellWhetherThePatientWillBeTransported) {
  for (const bool transported : {false, true}) {
    scenario_.arrivals.clear();
    add_arrival(0, 4, {.scene = Seconds(600), .transported = transported});
    add_arrival(500, 5);
    give(begin(), dispatch_);
    ASSERT_TRUE(simulation_.advance());
    const Unit& unit = simulation_.state().units[unit_];
    EXPECT_EQ(unit.status, UnitStatus::kOnScene);
    EXPECT_EQ(unit.job.hospital, HospitalIndex(0));
    EXPECT_NEAR((simulation_.state().now - unit.since).value(), 260, kRounding);
  }
}

TEST_F(OneUnit, AReviewComesWhenThePolicyAskedForIt) {
  add_arrival(0, 4);
  give(begin(), QueueOrder{}, Seconds(45));
  ASSERT_TRUE(simulation_.advance());
  EXPECT_TRUE(std::holds_alternative<ReviewEvent>(simulation_.state().event));
  EXPECT_EQ(simulation_.state().now, town_.state.now + Seconds(45));
}

TEST_F(OneUnit, APolicyThatNeverDispatchesCannotKeepARunGoing) {
  add_arrival(0, 4);
  begin();
  int reviews = 0;
  do {
    give(simulation_, QueueOrder{}, kHour);
  } while (simulation_.advance() && ++reviews < 1000);
  EXPECT_EQ(reviews, 24);
  EXPECT_FALSE(simulation_.outcomes().front().unit);
}

TEST_F(OneUnit, ACallThatNoUnitMayServeIsRecordedAndSkipped) {
  town_.system.call_types[Town::kLowAls].cost.mismatches[Town::kBls].reset();
  add_arrival(0, 4, kPlainLuck, Town::kLowAls);
  add_arrival(1, 4);
  const auto outcomes = play();
  ASSERT_EQ(outcomes.size(), 2);
  EXPECT_FALSE(outcomes.front().unit);
  EXPECT_EQ(outcomes.back().unit, unit_);
}

TEST_F(OneUnit, IllegalOrdersAreRefused) {
  const StationIndex closed = town_.add_station(at(3), 0);
  add_arrival(0, 4);
  add_arrival(1, 4);
  EXPECT_THROW(give(begin(), StationOrder{unit_, closed}), std::logic_error);
  EXPECT_THROW(give(begin(), DispatchOrder{unit_, CallIndex(0), {}}), std::logic_error);
  EXPECT_THROW(give(begin(), QueueOrder{CallIndex(1)}), std::logic_error);
  give(begin(), dispatch_);
  simulation_.advance();
  EXPECT_THROW(give(simulation_, dispatch_), std::logic_error);
}

TEST(Simulation, EveryRuleServesEveryCallItCanWithOneJobAtATime) {
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    const Town town = random_town(seed);
    const Scenario scenario =
        draw_scenario(town.system, town.state, 6 * kHour, RandomStream(seed, Purpose::kTest));
    for (const std::string& rule : rule_names()) {
      SCOPED_TRACE(rule + " in town " + std::to_string(seed));
      const auto outcomes =
          play_out(town.system, town.state, scenario, *make_rule(town.system, rule, {}));
      ASSERT_EQ(outcomes.size(), town.state.calls.size() + scenario.arrivals.size());
      for (const Outcome& call : outcomes) {
        ASSERT_TRUE(call.unit);
        EXPECT_GE(call.dispatched, call.received);
        for (const Outcome& other : outcomes) {
          if (&other == &call || other.unit != call.unit) continue;
          EXPECT_TRUE(other.released <= call.dispatched || call.released <= other.dispatched);
        }
      }
    }
  }
}

// Three servers, 2 erlangs, service of 1200 s: Erlang C gives P(wait) = 4/9 and a mean wait of
// 4/9 × 1200 / (3 - 2) s.
TEST(Simulation, ReproducesErlangCOnAnMMcQueue) {
  Town town;
  const StationIndex station = town.add_station(at(0));
  for (int i = 0; i < 3; ++i) town.add_unit(Town::kBls, station);
  town.add_demand(at(0), Town::kLow, 6);
  town.system.call_types[Town::kLow].scene = {Seconds(0), Seconds(1200)};
  const Seconds end = town.state.now + 60'000 * kHour;
  const Scenario scenario =
      scenario_of(town.system, draw_world(town.system, town.state.now, end, 1, 0), end);
  const auto outcomes =
      play_out(town.system, town.state, scenario, *make_rule(town.system, "closest", {}));
  double waited = 0;
  Seconds wait;
  for (const Outcome& call : outcomes) {
    waited += call.dispatched > call.received ? 1 : 0;
    wait += call.response();
  }
  const auto calls = static_cast<double>(outcomes.size());
  EXPECT_NEAR(waited / calls, 4.0 / 9, 0.01);
  EXPECT_NEAR(wait.value() / calls, 4.0 / 9 * 1200, 25);
}

TEST(World, ASmallerFleetKeepsTheHomesOfItsUnits) {
  Town town;
  for (int i = 0; i < 5; ++i) town.add_station(at(i));
  for (const std::size_t home : {3U, 0U, 4U}) town.add_unit(Town::kBls, StationIndex(home));
  const System smaller = with_fleet(town.system, 2);
  ASSERT_EQ(smaller.fleet.size(), 2);
  ASSERT_EQ(smaller.stations.size(), 3);
  EXPECT_EQ(smaller.stations[StationIndex(1)].id, "S2");
  EXPECT_EQ(smaller.stations[smaller.fleet[0].home].id, "S4");
}

TEST(World, ALongerRunBeginsWithTheSameCalls) {
  const Town town = random_town(3);
  const auto shorter = draw_world(town.system, {}, 10 * kHour, 1, 7);
  const auto longer = draw_world(town.system, {}, 20 * kHour, 1, 7);
  ASSERT_GT(longer.size(), shorter.size());
  EXPECT_EQ(longer[shorter.size() - 1].received, shorter.back().received);
  EXPECT_NE(draw_world(town.system, {}, 10 * kHour, 1, 8).front().received,
            shorter.front().received);
}

}  // namespace
}  // namespace sortie::test
