// Worked cases of shifts and breaks. Units drive 1 km a minute, and a job takes 30 min on scene.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "orders.hpp"
#include "policy/factory.hpp"
#include "policy/order_check.hpp"
#include "support/town.hpp"

namespace sortie::test {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Optional;
using testing::SizeIs;

class CrewTown {
 protected:
  CrewTown() {
    for (CallType& type : town.system.call_types) type.scene.fixed = 30 * kMinute;
    town.add_demand(at(0), Town::kLow, 0.1);
  }

  [[nodiscard]] Decision decide(const std::string& policy = "") const {
    const PolicyOptions options{.policy = policy, .scenarios = 32, .threads = 1};
    Decision decision = make_policy(town.system, options)->decide(town.state, {});
    EXPECT_EQ(
        find_fault(town.system, town.state, decision.orders, guards_for(town.system, options)),
        std::nullopt);
    return decision;
  }
  [[nodiscard]] std::optional<std::string> fault(const std::vector<Order>& orders) const {
    return find_fault(town.system, town.state, orders, Guards::usual(town.system));
  }
  [[nodiscard]] Seconds in(double minutes) const { return town.state.now + kMinute * minutes; }
  UnitIndex parked(double east_km) {
    return town.add_unit(Town::kBls, town.add_station(at(east_km)));
  }
  Unit& crew(UnitIndex unit) { return town.state.units[unit]; }
  void owe_break(UnitIndex unit, double from, double until) {
    crew(unit).duty.meal = {in(from), in(until), 30 * kMinute};
  }
  void put_on_break(UnitIndex unit, double ends_in) {
    owe_break(unit, -60, 60);
    crew(unit).status = UnitStatus::kOnBreak;
    crew(unit).since = in(ends_in - 30);
  }

  Town town;
};

// The parameter is the policy.
class Crews : public CrewTown, public testing::TestWithParam<std::string> {
 protected:
  [[nodiscard]] std::vector<Order> orders() const { return decide(GetParam()).orders; }
};
INSTANTIATE_TEST_SUITE_P(Policies, Crews,
                         testing::Values("itinerary", "arc", "rollout:practice", "practice",
                                         "matching", "closest"),
                         [](const auto& each) {
                           return each.param.starts_with("rollout") ? "rollout" : each.param;
                         });

TEST_P(Crews, ARoutineCallPassesOverACrewThatIsAboutToGoOffDuty) {
  crew(parked(2)).duty.shift_end = in(10);
  const UnitIndex fresh = parked(4);
  const CallIndex call = town.add_call(Town::kLow, at(0));
  EXPECT_THAT(orders(), ElementsAre(send(fresh, call)));
}

TEST_P(Crews, AnUrgentCallDoesNot) {
  const UnitIndex tired = parked(2);
  crew(tired).duty.shift_end = in(10);
  parked(4);
  const CallIndex call = town.add_call(Town::kUrgent, at(0));
  EXPECT_THAT(orders(), ElementsAre(send(tired, call)));
}

TEST_P(Crews, NoCallIsTakenAfterTheShift) {
  const UnitIndex done = parked(1);
  crew(done).duty.shift_end = in(0);
  const UnitIndex fresh = parked(9);
  const CallIndex call = town.add_call(Town::kUrgent, at(0));
  EXPECT_THAT(orders(), ElementsAre(send(fresh, call)));
  EXPECT_THAT(fault({send(done, call)}), Optional(HasSubstr("is over")));
}

TEST_P(Crews, ACrewThatClearsLateInItsShiftGoesHomeThoughCoverWantsItElsewhere) {
  town.add_station(at(0));
  const StationIndex home = town.add_station(at(12));
  const UnitIndex unit = town.add_free_unit(Town::kBls, at(1));
  crew(unit).home = home;
  crew(unit).duty.shift_end = in(25);
  EXPECT_THAT(orders(), ElementsAre(post(unit, home)));
}

TEST_P(Crews, AParkedCrewIsBroughtHomeAtTheReviewThatIsAskedFor) {
  const UnitIndex unit = parked(0);
  const StationIndex home = town.add_station(at(20));
  crew(unit).home = home;
  crew(unit).duty.shift_end = in(90);
  const Decision early = decide(GetParam());
  EXPECT_THAT(early.orders, IsEmpty());
  town.state.now += early.review_in.value();
  EXPECT_LE(in(20), crew(unit).duty.shift_end);
  crew(unit).since = in(-1);
  EXPECT_THAT(orders(), ElementsAre(post(unit, home)));
}

TEST_P(Crews, TwoCrewsThatFillEachOthersHomesBothGetThere) {
  const StationIndex west = town.add_station(at(0), 1);
  const StationIndex east = town.add_station(at(6), 1);
  const StationIndex between = town.add_station(at(4), 1);
  const UnitIndex first = town.add_unit(Town::kBls, west);
  const UnitIndex second = town.add_unit(Town::kBls, east);
  std::swap(crew(first).home, crew(second).home);
  for (Unit& unit : town.state.units) unit.duty.shift_end = in(10);
  EXPECT_THAT(orders(), ElementsAre(post(second, between), post(first, east)));
  crew(first).station = east;
  crew(second).station = between;
  EXPECT_THAT(orders(), ElementsAre(post(second, west)));
}

TEST_P(Crews, ABreakBeginsOnlyOnceItsWindowIsOpenAndAtAStation) {
  parked(1);
  const UnitIndex unit = parked(0);
  owe_break(unit, 10, 40);
  const Decision early = decide(GetParam());
  EXPECT_THAT(early.orders, IsEmpty());
  EXPECT_EQ(early.review_in, 10 * kMinute);
  EXPECT_THAT(fault({rest(unit)}), Optional(HasSubstr("no break yet")));
  town.state.now = in(10);
  EXPECT_THAT(orders(), ElementsAre(rest(unit)));
  crew(unit).status = UnitStatus::kToStation;
  crew(unit).position = at(3);
  EXPECT_THAT(orders(), IsEmpty());
  EXPECT_NEAR(decide(GetParam()).review_in.value().value(), 180, 1);
  EXPECT_THAT(fault({rest(unit)}), Optional(HasSubstr("not at a station")));
}

TEST_P(Crews, NoMoreRestAtOnceThanTheSystemAllows) {
  town.system.crews.max_on_break = 2;
  for (int i = 0; i < 10; ++i) owe_break(parked(i), -60, 20);
  put_on_break(UnitIndex(0), 10);
  EXPECT_THAT(orders(), SizeIs(1));
  EXPECT_THAT(fault({rest(UnitIndex(1)), rest(UnitIndex(2))}), Optional(HasSubstr("too many")));
}

TEST_P(Crews, OnlyTheTypesThatMayInterruptABreakDo) {
  const UnitIndex resting = parked(1);
  put_on_break(resting, 25);
  const UnitIndex far = parked(9);
  const CallIndex call = town.add_call(Town::kUrgent, at(0));
  EXPECT_THAT(orders(), ElementsAre(send(far, call)));
  EXPECT_THAT(fault({send(resting, call)}), Optional(HasSubstr("on a break")));
  town.system.call_types[Town::kUrgent].interrupts_break = true;
  EXPECT_THAT(orders(), ElementsAre(send(resting, call)));
  EXPECT_THAT(fault({send(far, call)}), Optional(HasSubstr("a spare unit")));
}

class CrewsAhead : public CrewTown, public testing::Test {};

TEST_F(CrewsAhead, ARoutineCallWaitsForACrewThatIsAboutToComeOn) {
  parked(25);
  const UnitIndex coming = parked(1);
  crew(coming).status = UnitStatus::kOffDuty;
  crew(coming).duty.shift_start = in(3);
  const CallIndex call = town.add_call(Town::kLow, at(0));
  const Decision decision = decide();
  EXPECT_THAT(decision.orders, ElementsAre(hold(call)));
  EXPECT_EQ(decision.review_in, 3 * kMinute);
  EXPECT_THAT(fault({send(coming, call)}), Optional(HasSubstr("off duty")));
}

TEST_F(CrewsAhead, ARoutineCallWaitsMinutesForTheNextCrewOfTheOnlyUnit) {
  const UnitIndex unit = parked(2);
  crew(unit).duty = {.shift_end = in(4), .is_relieved = true};
  const CallIndex call = town.add_call(Town::kLow, at(0));
  const Decision decision = decide();
  EXPECT_THAT(decision.orders, ElementsAre(hold(call)));
  EXPECT_EQ(decision.review_in, 4 * kMinute);
  crew(unit).duty.is_relieved = false;
  EXPECT_THAT(decide().orders, ElementsAre(send(unit, call)));
}

TEST_F(CrewsAhead, AUnitIsNotPostedWhereACrewIsAboutToComeOn) {
  town.add_demand(at(0), Town::kUrgent, 0.6);
  town.add_demand(at(14), Town::kUrgent, 0.4);
  const UnitIndex coming = parked(0);
  const StationIndex other = town.add_station(at(14));
  crew(coming).status = UnitStatus::kOffDuty;
  crew(coming).duty.shift_start = in(600);
  const UnitIndex unit = town.add_free_unit(Town::kBls, at(7));
  EXPECT_THAT(decide().orders, ElementsAre(post(unit, crew(coming).station)));
  crew(coming).duty.shift_start = in(5);
  EXPECT_THAT(decide().orders, ElementsAre(post(unit, other)));
}

TEST_F(CrewsAhead, InItsLastHourACrewIsPostedOnlyTowardsHome) {
  town.add_demand(at(-6), Town::kUrgent, 1);
  const StationIndex best = town.add_station(at(-6));
  const StationIndex on_way = town.add_station(at(2));
  const StationIndex home = town.add_station(at(10));
  const UnitIndex unit = town.add_free_unit(Town::kBls, at(0));
  crew(unit).home = home;
  crew(unit).duty.shift_end = in(240);
  EXPECT_THAT(decide().orders, ElementsAre(post(unit, best)));
  crew(unit).duty.shift_end = in(55);
  EXPECT_THAT(decide().orders, ElementsAre(testing::AnyOf(post(unit, on_way), post(unit, home))));
}

TEST_F(CrewsAhead, ACrewWhoseWindowIsClosingIsPostedNearby) {
  town.add_demand(at(20), Town::kUrgent, 1);
  const StationIndex near = town.add_station(at(1));
  const StationIndex best = town.add_station(at(20));
  const UnitIndex unit = town.add_free_unit(Town::kBls, at(0));
  EXPECT_THAT(decide().orders, ElementsAre(post(unit, best)));
  owe_break(unit, -180, 60);
  EXPECT_THAT(decide().orders, ElementsAre(post(unit, near)));
}

TEST_F(CrewsAhead, TheCrewThatCoverCanSpareRestsFirst) {
  town.add_demand(at(0), Town::kUrgent, 0.5);
  town.add_demand(at(20), Town::kUrgent, 0.5);
  const UnitIndex alone = parked(20);
  const UnitIndex backed = parked(0);
  for (int i = 0; i < 3; ++i) parked(0);
  owe_break(alone, -5, 230);
  const Decision waits = decide();
  EXPECT_THAT(waits.orders, IsEmpty());
  EXPECT_EQ(waits.review_in, 5 * kMinute);
  owe_break(backed, -5, 235);
  EXPECT_THAT(decide().orders, ElementsAre(rest(backed)));
  owe_break(alone, -200, 30);
  EXPECT_THAT(decide().orders, Contains(rest(alone)));
}

TEST_F(CrewsAhead, AtMostAThirdRestAtOnceEvenAsEveryWindowCloses) {
  for (int i = 0; i < 9; ++i) owe_break(parked(i), -60, 10);
  EXPECT_THAT(decide().orders, SizeIs(3));
}

TEST_F(CrewsAhead, ARoutineCallPassesOverACrewWhoseWindowIsClosing) {
  const UnitIndex hungry = parked(2);
  owe_break(hungry, -200, 5);
  const UnitIndex fed = parked(4);
  const CallIndex call = town.add_call(Town::kLow, at(0));
  EXPECT_THAT(decide().orders, ElementsAre(send(fed, call), rest(hungry)));
}

TEST_F(CrewsAhead, WithOvertimeFreeTheNearerCrewGoes) {
  town.system.crews.overtime_cost = 0;
  const UnitIndex tired = parked(2);
  crew(tired).duty.shift_end = in(10);
  parked(4);
  const CallIndex call = town.add_call(Town::kLow, at(0));
  EXPECT_THAT(decide().orders, ElementsAre(send(tired, call)));
}

}  // namespace
}  // namespace sortie::test
