#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "policy/factory.hpp"
#include "support/town.hpp"

namespace sortie::test {
namespace {

using testing::ElementsAre;
using testing::UnorderedElementsAre;

// Each worked case must come out the same way by default and with the paper's model.
class Behaviour : public testing::TestWithParam<bool> {
 protected:
  [[nodiscard]] Decision decide() const {
    PolicyOptions options{.paper_preset = GetParam(), .threads = 1};
    if (GetParam()) options.scenarios = 100;
    return make_policy(town.system, options)->decide(town.state, {});
  }

  Town town;
};

Order dispatch(UnitIndex unit, CallIndex call, std::optional<HospitalIndex> hospital = {}) {
  return DispatchOrder{unit, call, hospital};
}

TEST_P(Behaviour, SendsTheNearestUnitWhenNothingElseIsExpected) {
  town.add_unit(Town::kBls, town.add_station(at(-5)));
  const UnitIndex near = town.add_unit(Town::kBls, town.add_station(at(4)));
  const CallIndex call = town.add_call(Town::kUrgent, at(0));
  const Decision decision = decide();
  EXPECT_THAT(decision.orders, ElementsAre(dispatch(near, call)));
  EXPECT_NEAR(decision.alternatives.front().cost.value(), 4 * 240, 0.01);
  EXPECT_FALSE(decision.review_in);
}

TEST_P(Behaviour, SendsTheFartherUnitToKeepABusyAreaCovered) {
  const UnitIndex far = town.add_unit(Town::kBls, town.add_station(at(-10)));
  town.add_unit(Town::kBls, town.add_station(at(9)));
  town.add_demand(at(10), Town::kUrgent, 1.5);
  const CallIndex call = town.add_call(Town::kLow, at(0));
  EXPECT_THAT(decide().orders, ElementsAre(dispatch(far, call)));
}

TEST_P(Behaviour, SavesTheLastAlsUnitForAnAlsCall) {
  town.system.call_types[Town::kLow].cost.mismatches[Town::kAls] = Cost(0);
  town.system.call_types[Town::kLow].scene.fixed = Seconds(2400);
  town.add_unit(Town::kAls, town.add_station(at(1)));
  const UnitIndex basic = town.add_unit(Town::kBls, town.add_station(at(5)));
  town.add_demand(at(0), Town::kUrgentAls, 1);
  const CallIndex call = town.add_call(Town::kLow, at(0));
  EXPECT_THAT(decide().orders, ElementsAre(dispatch(basic, call)));
}

TEST_P(Behaviour, HoldsALowCallForAUnitAboutToClearNextDoor) {
  town.add_unit(Town::kBls, town.add_station(at(15)));
  town.add_busy_unit(Town::kBls, at(0.2), Seconds(540));
  town.add_demand(at(15), Town::kUrgent, 0.5);
  const CallIndex call = town.add_call(Town::kLow, at(0));
  const Decision decision = decide();
  EXPECT_THAT(decision.orders, ElementsAre(Order(QueueOrder{call})));
  EXPECT_TRUE(decision.review_in);
}

TEST_P(Behaviour, NeverHoldsACallWithNoMaxHoldWhileAUnitIsFree) {
  town.system.call_types[Town::kUrgent].max_hold = Seconds(0);
  const UnitIndex far = town.add_unit(Town::kBls, town.add_station(at(15)));
  town.add_busy_unit(Town::kBls, at(0.2), Seconds(540));
  const CallIndex call = town.add_call(Town::kUrgent, at(0));
  EXPECT_THAT(decide().orders, ElementsAre(dispatch(far, call)));
}

TEST_P(Behaviour, DivertsAUnitOnItsWayToAStation) {
  town.add_unit(Town::kBls, town.add_station(at(6)));
  const UnitIndex passing = town.add_unit(Town::kBls, town.add_station(at(-20)));
  town.state.units[passing].status = UnitStatus::kToStation;
  town.state.units[passing].position = at(-1);
  const CallIndex call = town.add_call(Town::kUrgent, at(0));
  EXPECT_THAT(decide().orders, ElementsAre(dispatch(passing, call)));
}

TEST_P(Behaviour, TakesTheFartherHospitalWhenTheNextCallsAreThere) {
  town.system.hospital_choices = 2;
  town.add_hospital(at(-5));
  const HospitalIndex farther = town.add_hospital(at(6));
  const UnitIndex unit = town.add_unit(Town::kBls, town.add_station(at(7)));
  town.add_demand(at(8), Town::kUrgent, 1);
  const CallIndex call = town.add_call(Town::kLow, at(0));
  EXPECT_THAT(decide().orders, ElementsAre(dispatch(unit, call, farther)));
}

TEST_P(Behaviour, SendsAFreedUnitToTheBusyAreaUnlessItsStationIsFull) {
  town.add_station(at(-4));
  const StationIndex second = town.add_station(at(3));
  const StationIndex best = town.add_station(at(6), 1);
  town.add_demand(at(6), Town::kUrgent, 3);
  const UnitIndex unit = town.add_free_unit(Town::kBls, at(-3));
  EXPECT_THAT(decide().orders, ElementsAre(Order(StationOrder{unit, best})));
  town.add_unit(Town::kAls, best);
  EXPECT_THAT(decide().orders, ElementsAre(Order(StationOrder{unit, second})));
}

TEST_P(Behaviour, TwoFreedUnitsDoNotShareTheLastPlaceAtAStation) {
  const StationIndex near = town.add_station(at(0), 1);
  const StationIndex far = town.add_station(at(9), 1);
  const UnitIndex other = town.add_free_unit(Town::kBls, at(1));
  const UnitIndex unit = town.add_free_unit(Town::kBls, at(1));
  EXPECT_THAT(decide().orders,
              ElementsAre(Order(StationOrder{unit, near}), Order(StationOrder{other, far})));
}

TEST_P(Behaviour, GivesAFreedUnitTheUrgentCallBeforeAnOlderLowOne) {
  town.add_station(at(0));
  town.add_call(Town::kLow, at(3), Seconds(900));
  const CallIndex urgent = town.add_call(Town::kUrgent, at(-4), Seconds(60));
  const UnitIndex unit = town.add_free_unit(Town::kBls, at(0));
  EXPECT_THAT(decide().orders, ElementsAre(dispatch(unit, urgent)));
}

TEST_P(Behaviour, GivesTheOnlyUnitToAWaitingUrgentCallAndQueuesTheNewLowOne) {
  const UnitIndex unit = town.add_unit(Town::kBls, town.add_station(at(0)));
  const CallIndex urgent = town.add_call(Town::kUrgent, at(2), Seconds(30));
  const CallIndex low = town.add_call(Town::kLow, at(-2));
  EXPECT_THAT(decide().orders, ElementsAre(Order(QueueOrder{low}), dispatch(unit, urgent)));
}

TEST_P(Behaviour, AReviewSendsSeveralUnitsAndMatchesThemAsAWhole) {
  const UnitIndex between = town.add_unit(Town::kBls, town.add_station(at(2)));
  const UnitIndex outer = town.add_unit(Town::kBls, town.add_station(at(-3)));
  const CallIndex west = town.add_call(Town::kUrgent, at(0), Seconds(40));
  const CallIndex east = town.add_call(Town::kUrgent, at(7), Seconds(20));
  EXPECT_THAT(decide().orders,
              UnorderedElementsAre(dispatch(outer, west), dispatch(between, east)));
}

TEST_P(Behaviour, AnOverdueCallTakesAFreedUnitWhateverItCosts) {
  town.system.call_types[Town::kLow].max_hold = Seconds(600);
  town.add_station(at(0));
  const CallIndex overdue = town.add_call(Town::kLow, at(12), Seconds(601));
  town.add_call(Town::kUrgent, at(1), Seconds(60));
  const UnitIndex unit = town.add_free_unit(Town::kBls, at(0));
  EXPECT_THAT(decide().orders, ElementsAre(dispatch(unit, overdue)));
}

TEST_P(Behaviour, DoesNotHoldACallForEverForABetterUnit) {
  const UnitIndex basic = town.add_unit(Town::kBls, town.add_station(at(0)));
  town.add_busy_unit(Town::kAls, at(1));
  const CallIndex call = town.add_call(Town::kLowAls, at(2), kHour);
  EXPECT_THAT(decide().orders, ElementsAre(Order(QueueOrder{call})));
  town.state.calls[call].received = town.state.now - 6 * kHour;
  EXPECT_THAT(decide().orders, ElementsAre(dispatch(basic, call)));
}

TEST_P(Behaviour, DoesNotHoldACallForAUnitThatHasLongOverstayed) {
  const UnitIndex idle = town.add_unit(Town::kBls, town.add_station(at(8)));
  town.add_busy_unit(Town::kBls, at(0.2), 2 * kHour);
  const CallIndex call = town.add_call(Town::kUrgent, at(0));
  EXPECT_THAT(decide().orders, ElementsAre(dispatch(idle, call)));
}

TEST_P(Behaviour, DoesNotHoldACallForAUnitThatHasBeenDrivingForHours) {
  const UnitIndex idle = town.add_unit(Town::kBls, town.add_station(at(30)));
  const HospitalIndex hospital = town.add_hospital(at(0.2));
  Unit& stuck = town.state.units[town.add_busy_unit(Town::kBls, at(0.3), 4 * kHour)];
  const CallIndex call = town.add_call(Town::kLow, at(0));
  for (const UnitStatus status : {UnitStatus::kToScene, UnitStatus::kToHospital}) {
    stuck.status = status;
    EXPECT_THAT(decide().orders, ElementsAre(dispatch(idle, call, hospital)));
  }
}

TEST_P(Behaviour, FullStationsDoNotForceAFreedUnitOntoACall) {
  town.add_unit(Town::kBls, town.add_station(at(10), 1));
  town.add_busy_unit(Town::kAls, at(0.2), Seconds(540));
  town.add_call(Town::kLowAls, at(0), kMinute);
  town.add_free_unit(Town::kBls, at(40));
  EXPECT_TRUE(decide().orders.empty());
}

TEST_P(Behaviour, AFreedUnitTakesTheOnlyPlaceAfterTheOrderThatEmptiesIt) {
  const StationIndex station = town.add_station(at(0), 1);
  const UnitIndex leaving = town.add_unit(Town::kAls, station);
  const CallIndex call = town.add_call(Town::kUrgentAls, at(1), kMinute);
  const UnitIndex freed = town.add_free_unit(Town::kBls, at(9));
  EXPECT_THAT(decide().orders,
              ElementsAre(dispatch(leaving, call), Order(StationOrder{freed, station})));
}

TEST_P(Behaviour, QueuesACallThatNoAvailableUnitMayServe) {
  town.system.call_types[Town::kUrgentAls].cost.mismatches[Town::kBls].reset();
  town.add_unit(Town::kBls, town.add_station(at(0)));
  const CallIndex call = town.add_call(Town::kUrgentAls, at(1));
  EXPECT_THAT(decide().orders, ElementsAre(Order(QueueOrder{call})));
}

INSTANTIATE_TEST_SUITE_P(Lookahead, Behaviour, testing::Bool(),
                         [](const auto& test) { return test.param ? "Paper" : "Default"; });

}  // namespace
}  // namespace sortie::test
