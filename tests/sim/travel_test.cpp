#include <gtest/gtest.h>

#include "rules/rule.hpp"
#include "sim/simulation.hpp"
#include "sim/world.hpp"
#include "support/play_out.hpp"
#include "support/town.hpp"

namespace sortie::test {
namespace {

// A station, a zone and a hospital, 4 km apart. Each kilometre takes 100 s eastward and 50 s back.
class OnRoads : public testing::Test {
 protected:
  OnRoads() {
    town_.add_unit(Town::kBls, town_.add_station(at(0)));
    town_.add_demand(at(4), Town::kLow, 1);
    town_.add_hospital(at(8));
    town_.set_roads([](const Location& from, const Location& to) {
      return Seconds(std::round(distance_km(from, to)) *
                     (to.longitude() > from.longitude() ? 100 : 50));
    });
    scenario_ = scenario_of(town_.system, {}, kWeek);
  }

  void add_call(double after_s, CallTypeIndex type = Town::kLow) {
    const Draws draws{.scene = Seconds(600), .handover = Seconds(300)};
    scenario_.arrivals.push_back({town_.state.now + Seconds(after_s), type, at(4), draws});
  }
  IndexedVector<CallNumber, Outcome> play() {
    return play_out(town_.system, town_.state, scenario_, *make_rule(town_.system, "closest", {}));
  }

  Town town_;
  Scenario scenario_;
};

TEST_F(OnRoads, EachTripTakesTheTimeOfItsOwnDirection) {
  add_call(0);
  add_call(1);
  const auto outcomes = play();
  EXPECT_DOUBLE_EQ(outcomes.front().response().value(), 400);
  EXPECT_DOUBLE_EQ(outcomes.back().response().value(), 400 + 600 + 400 + 300 + 200 - 1);
}

TEST_F(OnRoads, OnlyAUnitAtAStationTurnsOut) {
  town_.system.travel.turnout = Seconds(90);
  add_call(0);
  add_call(1);
  add_call(20'000);
  const auto outcomes = play();
  EXPECT_DOUBLE_EQ(outcomes.front().response().value(), 490);
  const Outcome& from_hospital = outcomes[CallNumber(1)];
  EXPECT_DOUBLE_EQ((from_hospital.dispatched - town_.state.now).value(), 490 + 600 + 400 + 300);
  EXPECT_DOUBLE_EQ((from_hospital.reached - from_hospital.dispatched).value(), 200);
  EXPECT_DOUBLE_EQ(outcomes.back().response().value(), 490);
}

TEST_F(OnRoads, AUnitStandsStillWhileItTurnsOutAndItsReleaseAllowsForThat) {
  town_.system.travel.turnout = Seconds(90);
  add_call(0);
  add_call(60);
  Simulation simulation(town_.system);
  simulation.start(town_.state, scenario_);
  simulation.advance();
  simulation.apply(make_rule(town_.system, "closest", {})->decide(simulation.state(), {}));
  simulation.advance();
  const Unit& unit = simulation.state().units.front();
  EXPECT_EQ(unit.position, at(0));
  EXPECT_EQ(release_of(town_.system, simulation.state(), unit, scenario_.arrivals[0].draws).time,
            simulation.outcomes().front().released);
}

TEST_F(OnRoads, EachTripTakesTheSpeedOfItsCallTypeAndOfTheMomentItBegins) {
  town_.system.call_types[Town::kUrgent].speed_factor = 2;
  town_.system.call_types[Town::kUrgent].transport_speed_factor = 1.25;
  town_.system.travel.traffic.set_speed_factor(town_.state.now + kMinute, kDay, 0.5);
  add_call(0, Town::kUrgent);
  add_call(20'000);
  const auto outcomes = play();
  EXPECT_DOUBLE_EQ(outcomes.front().response().value(), 200);
  EXPECT_DOUBLE_EQ((outcomes.front().released - town_.state.now).value(), 200 + 600 + 640 + 300);
  EXPECT_DOUBLE_EQ(outcomes.back().response().value(), 800);
}

}  // namespace
}  // namespace sortie::test
