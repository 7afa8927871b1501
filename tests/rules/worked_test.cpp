// One worked example for each trait of each rule. Units drive 1 km a minute.
#include <gtest/gtest.h>

#include "rules/answers.hpp"
#include "rules/districts.hpp"
#include "sortie/error.hpp"

namespace sortie::test {
namespace {

TEST(Closest, SendsTheNearestUnitWhateverItsType) {
  Town town;
  town.add_unit(Town::kAls, town.add_station(at(0)));
  const UnitIndex near = base_unit(town, 5);
  const CallIndex call = town.add_call(Town::kUrgentAls, at(4));
  EXPECT_EQ(unit_sent(answer(town, "closest"), call), near);
}

TEST(Closest, GivesAFreedUnitTheOldestCall) {
  Town town;
  town.add_station(at(0));
  town.add_call(Town::kUrgent, at(1), Seconds(60));
  const CallIndex oldest = town.add_call(Town::kLow, at(9), Seconds(120));
  const UnitIndex unit = town.add_free_unit(Town::kBls, at(0));
  const Decision decision = answer(town, "closest");
  EXPECT_EQ(unit_sent(decision, oldest), unit);
  EXPECT_TRUE(decision.review_in);
}

// One unit guards a busy zone in the west. Two share a quiet zone in the east.
struct GuardedTown : Town {
  GuardedTown() {
    add_demand(at(0), kLow, 4);
    add_demand(at(10), kLow, 1);
  }
  UnitIndex guard = base_unit(*this, 0);
  UnitIndex spare = base_unit(*this, 10);
  UnitIndex farthest = base_unit(*this, 11);
};

// In calls an hour and minutes: without the guard the west has (1/10 + 1/11) / 4 = 0.048, without
// the spare (1 + 1/11) / 4 = 0.273, and without the farthest (1 + 1/10) / 4 = 0.275.
TEST(Andersson, KeepsTheBestPreparednessForALowCall) {
  GuardedTown town;
  const CallIndex call = town.add_call(Town::kLow, at(4));
  EXPECT_EQ(unit_sent(answer(town, "closest"), call), town.guard);
  EXPECT_EQ(unit_sent(answer(town, "andersson"), call), town.farthest);
}

TEST(Andersson, ConsidersOnlyUnitsWithinTheThreshold) {
  GuardedTown town;
  const CallIndex call = town.add_call(Town::kLow, at(4));
  EXPECT_EQ(unit_sent(answer(town, "andersson", {.threshold = Seconds(390)}), call), town.spare);
  EXPECT_EQ(unit_sent(answer(town, "andersson", {.threshold = Seconds(60)}), call), town.guard);
}

TEST(Andersson, SendsTheNearestUnitToAnUrgentCall) {
  GuardedTown town;
  const CallIndex call = town.add_call(Town::kUrgent, at(4));
  EXPECT_EQ(unit_sent(answer(town, "andersson"), call), town.guard);
  EXPECT_EQ(unit_sent(answer(town, "andersson", {.urgent_weight = 5}), call), town.farthest);
}

// Divided by 4, 6 and 7 minutes of travel, the figures above are 0.012, 0.045 and 0.039.
TEST(Lee, DividesPreparednessByTravelEvenForAnUrgentCall) {
  GuardedTown town;
  const CallIndex call = town.add_call(Town::kUrgent, at(4));
  EXPECT_EQ(unit_sent(answer(town, "lee"), call), town.spare);
}

TEST(Lee, GivesAFreedUnitTheNearestCall) {
  Town town;
  town.add_station(at(0));
  town.add_call(Town::kUrgent, at(9), Seconds(600));
  const CallIndex nearest = town.add_call(Town::kLow, at(1), Seconds(60));
  const UnitIndex unit = town.add_free_unit(Town::kBls, at(0));
  EXPECT_EQ(unit_sent(answer(town, "lee"), nearest), unit);
}

// The guard is first choice for 80% of calls, the spare for 20% and the farthest for none.
TEST(Bandara, SendsTheLeastLoadedUnitToALowCallWhereverItIs) {
  GuardedTown town;
  const CallIndex call = town.add_call(Town::kLow, at(0));
  EXPECT_EQ(unit_sent(answer(town, "bandara"), call), town.farthest);
  town.state.units[town.farthest].status = UnitStatus::kOnScene;
  EXPECT_EQ(unit_sent(answer(town, "bandara"), call), town.spare);
}

TEST(Bandara, SendsTheNearestUnitToAnUrgentCall) {
  GuardedTown town;
  const CallIndex call = town.add_call(Town::kUrgent, at(0));
  EXPECT_EQ(unit_sent(answer(town, "bandara"), call), town.guard);
}

// Two villages 40 minutes apart, each with two stations and the same demand.
struct TwoVillages : Town {
  TwoVillages() {
    add_demand(at(0), kLow, 0.6);
    add_demand(at(4), kLow, 0.4);
    add_demand(at(40), kLow, 0.7);
    add_demand(at(44), kLow, 0.3);
  }
  UnitIndex west_busy = base_unit(*this, 0);
  UnitIndex west_quiet = base_unit(*this, 4);
  UnitIndex east_busy = base_unit(*this, 40);
  UnitIndex east_quiet = base_unit(*this, 44);
};

TEST(Mayorga, DrawsADistrictForEachVillage) {
  const TwoVillages town;
  Homes homes;
  update_homes(town.system, town.state, homes);
  const Districts districts = draw_districts(town.system, homes, Seconds(900));
  EXPECT_EQ(districts.of_unit[town.west_busy], districts.of_unit[town.west_quiet]);
  EXPECT_EQ(districts.of_unit[town.east_busy], districts.of_unit[town.east_quiet]);
  EXPECT_NE(districts.of_unit[town.west_busy], districts.of_unit[town.east_busy]);
}

TEST(Mayorga, SendsTheLeastLoadedUnitOfTheCallsDistrict) {
  TwoVillages town;
  const CallIndex call = town.add_call(Town::kLow, at(0));
  EXPECT_EQ(unit_sent(answer(town, "closest"), call), town.west_busy);
  EXPECT_EQ(unit_sent(answer(town, "bandara"), call), town.east_quiet);
  EXPECT_EQ(unit_sent(answer(town, "mayorga"), call), town.west_quiet);
}

TEST(Mayorga, CrossesTheBorderWhenTheDistrictIsBusy) {
  TwoVillages town;
  town.state.units[town.west_busy].status = UnitStatus::kOnScene;
  town.state.units[town.west_quiet].status = UnitStatus::kOnScene;
  const CallIndex call = town.add_call(Town::kUrgent, at(0));
  EXPECT_EQ(unit_sent(answer(town, "mayorga"), call), town.east_busy);
}

// Within 6.5 minutes, the guard alone covers the west and its loss is 4 × 0.2. The spare shares the
// east, and its loss is 1 × 0.2 × 0.8. The farthest is too late.
TEST(Jagtenberg, SendsTheUnitInTimeThatLosesLeastCoverage) {
  GuardedTown town;
  const CallIndex call = town.add_call(Town::kUrgent, at(4));
  EXPECT_EQ(unit_sent(answer(town, "jagtenberg", {.threshold = Seconds(390)}), call), town.spare);
}

TEST(Jagtenberg, ConsidersEveryUnitWhenNoneIsInTime) {
  GuardedTown town;
  const CallIndex call = town.add_call(Town::kUrgent, at(4));
  // Within half a minute, the farthest unit covers no zone.
  EXPECT_EQ(unit_sent(answer(town, "jagtenberg", {.threshold = Seconds(30)}), call), town.farthest);
}

TEST(Matching, PassesOverANearerUnitOfTheWrongType) {
  Town town;
  const UnitIndex als = town.add_unit(Town::kAls, town.add_station(at(0)));
  base_unit(town, 5);
  const CallIndex call = town.add_call(Town::kUrgentAls, at(4));
  EXPECT_EQ(unit_sent(answer(town, "matching"), call), als);
}

// The busy unit arrives in 2 + 1 minutes, and the available one in 20.
struct AlmostFree : Town {
  UnitIndex distant = base_unit(*this, 21);
  UnitIndex finishing = add_busy_unit(kBls, at(0), Seconds(480));
  CallIndex call = add_call(kUrgent, at(1));
};

TEST(Matching, HoldsACallForAUnitThatIsAboutToComeFree) {
  const AlmostFree town;
  EXPECT_EQ(unit_sent(answer(town, "closest"), town.call), town.distant);
  const Decision decision = answer(town, "matching");
  EXPECT_EQ(decision.orders, std::vector<Order>{QueueOrder{town.call}});
  EXPECT_TRUE(decision.review_in);
}

TEST(Matching, DoesNotHoldAnOverdueCall) {
  AlmostFree town;
  town.system.call_types[Town::kUrgent].max_hold = Seconds(0);
  EXPECT_EQ(unit_sent(answer(town, "matching"), town.call), town.distant);
}

TEST(Matching, StopsWaitingForAUnitThatNeverComesFree) {
  AlmostFree town;
  town.state.now += 3 * kHour;
  EXPECT_EQ(unit_sent(answer(town, "matching"), town.call), town.distant);
}

TEST(Matching, CountsEarlierTurnsOnTheAwaitedUnit) {
  AlmostFree town;
  const CallIndex low = town.add_call(Town::kLow, at(1), Seconds(10));
  EXPECT_EQ(unit_sent(answer(town, "matching"), low), town.distant);
  EXPECT_FALSE(unit_sent(answer(town, "matching", {.turn = Seconds(600)}), low));
}

// A unit clears beside one station, far from its home and from the only demand.
struct ClearedUnit : Town {
  ClearedUnit() {
    add_demand(at(30), kLow, 1);
    state.units[unit].home = home;
  }
  [[nodiscard]] std::optional<StationIndex> goes_to(StationRule rule) const {
    return station_given(answer(*this, "closest", {.station_rule = rule}), unit);
  }
  StationIndex near = add_station(at(1), 1);
  StationIndex home = add_station(at(-20), 1);
  StationIndex covering = add_station(at(30), 1);
  UnitIndex unit = add_free_unit(kBls, at(0));
};

TEST(StationRules, EachChoosesItsOwnStation) {
  const ClearedUnit town;
  EXPECT_EQ(town.goes_to(StationRule::kNearest), town.near);
  EXPECT_EQ(town.goes_to(StationRule::kHome), town.home);
  EXPECT_EQ(town.goes_to(StationRule::kDmexclp), town.covering);
  EXPECT_EQ(town.goes_to(StationRule::kPreparedness), town.covering);
}

TEST(StationRules, AFullHomeGivesWayToTheNearestWithRoom) {
  ClearedUnit town;
  town.add_unit(Town::kBls, town.home);
  EXPECT_EQ(town.goes_to(StationRule::kHome), town.near);
  town.add_unit(Town::kBls, town.near);
  EXPECT_EQ(town.goes_to(StationRule::kHome), town.covering);
  town.add_unit(Town::kBls, town.covering);
  EXPECT_FALSE(town.goes_to(StationRule::kHome));
}

// A second unit in the west adds 3 (1 - q) q, and a first in the east 1 - q.
TEST(StationRules, DmexclpDoublesUpOnlyWhenUnitsAreOftenBusy) {
  Town town;
  town.add_demand(at(0), Town::kLow, 3);
  town.add_demand(at(40), Town::kLow, 1);
  const StationIndex west = town.add_station(at(0));
  const StationIndex east = town.add_station(at(40));
  town.add_unit(Town::kBls, west);
  const UnitIndex unit = town.add_free_unit(Town::kBls, at(10));
  EXPECT_EQ(station_given(answer(town, "matching", {.busy_fraction = 0.34}), unit), west);
  EXPECT_EQ(station_given(answer(town, "matching", {.busy_fraction = 0.33}), unit), east);
}

TEST(Rules, AnUnknownNameIsBadInput) { EXPECT_THROW(answer(Town(), "nearest"), InputError); }

}  // namespace
}  // namespace sortie::test
