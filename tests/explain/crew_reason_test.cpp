// Units drive 1 km a minute, and a job takes 30 min on scene.
#include <gmock/gmock.h>

#include "explain/explanation.hpp"
#include "explain/wording.hpp"
#include "support/town.hpp"

namespace sortie::explain {
namespace {

using test::at;
using test::Town;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

class CrewReason : public testing::Test {
 protected:
  CrewReason() {
    for (CallType& type : town.system.call_types) type.scene.fixed = 30 * kMinute;
  }

  [[nodiscard]] Explanation explained(std::vector<Order> orders = {}) const {
    Decision decision{.orders = std::move(orders)};
    const Guards guards = Guards::usual(town.system);
    decision.review_in = review_delay(guards, Plan(town.system, town.state, decision.orders), true);
    return explain_decision(town.system, town.state, decision, {guards, true});
  }
  [[nodiscard]] Seconds in(double minutes) const { return town.state.now + kMinute * minutes; }
  UnitIndex parked(double east_km) {
    return town.add_unit(Town::kBls, town.add_station(at(east_km), 1));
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

TEST_F(CrewReason, SaysWhichHoursRuleOutACloserUnit) {
  const UnitIndex near = parked(1);
  const DispatchOrder order{parked(3), town.add_call(Town::kLow, at(0)), {}};
  crew(near).duty.shift_end = in(10);
  EXPECT_EQ(explained({order}).reason,
            "U2 (BLS) arrives in 3.0 min. U1 is 2.0 min closer but goes off duty in 10 min.");
  crew(near).duty.shift_end = in(-1);
  EXPECT_THAT(explained({order}).reason,
              HasSubstr("nearest free unit. U1 is 2.0 min closer but is past its shift."));
  crew(near).duty.shift_end = in(300);
  EXPECT_THAT(explained({order}).reason, testing::Not(HasSubstr("duty")));
  owe_break(near, -60, 20);
  EXPECT_THAT(explained({order}).reason, HasSubstr("but is owed a break, due within 20 min."));
  put_on_break(near, 5);
  EXPECT_THAT(explained({order}).reason, HasSubstr("U1 is 2.0 min closer but is on its break."));
}

TEST_F(CrewReason, OwnsUpToAnInterruptedBreakAndOvertime) {
  const UnitIndex unit = parked(2);
  parked(9);
  town.system.call_types[Town::kUrgent].interrupts_break = true;
  put_on_break(unit, 12);
  crew(unit).home = crew(unit).station;
  crew(unit).duty.shift_end = in(20);
  EXPECT_EQ(explained({DispatchOrder{unit, town.add_call(Town::kUrgent, at(0)), {}}}).reason,
            "U1 (BLS) arrives in 2.0 min. It is 7.0 min closer than U2, the nearest free unit. "
            "This interrupts U1's break, with 12 min left. U1's shift ends in 20 min, so expect "
            "14 min of overtime.");
}

TEST_F(CrewReason, DoesNotCallTheWayHomeAMoveUp) {
  const UnitIndex unit = parked(0);
  const StationOrder order{unit, town.add_station(at(8))};
  crew(unit).home = order.station;
  crew(unit).duty.shift_end = in(15);
  EXPECT_EQ(order_text(town.system, town.state, order), "Send U1 (BLS) home to station S2");
  EXPECT_THAT(explained({order}).reason,
              testing::StartsWith("U1 (BLS) reaches S2 in 8.0 min. That is its home, and its shift "
                                  "ends in 15 min. S1 is left empty"));
}

TEST_F(CrewReason, SaysWhyABreakBeginsOrDoesNot) {
  const UnitIndex unit = parked(0);
  const UnitIndex other = parked(4);
  owe_break(unit, -10, 150);
  EXPECT_EQ(order_text(town.system, town.state, BreakOrder{unit}), "Give U1 (BLS) its break at S1");
  EXPECT_EQ(explained({BreakOrder{unit}}).reason,
            "U1 (BLS) rests at S1 for 30 min. Its break is due within 2.5 h. U2 (BLS) covers from "
            "4.0 min away. In all, 1 of 2 crews on duty is resting.");
  EXPECT_EQ(explained().reason,
            "No call is waiting. U1 is owed a break, due within 2.5 h, but it is kept for cover.");
  put_on_break(other, 20);
  EXPECT_THAT(explained().reason, HasSubstr("but 1 of 2 crews on duty is resting."));
  town.system.crews.max_on_break = 1;
  EXPECT_THAT(explained().reason, HasSubstr("but at most 1 crew may rest at once."));
}

TEST_F(CrewReason, WarnsOfAFullHomeOnceOvertimeBegins) {
  const UnitIndex unit = parked(0);
  const UnitIndex lodger = parked(8);
  crew(unit).home = crew(lodger).station;
  crew(unit).duty.shift_end = in(5);
  EXPECT_THAT(explained().reason,
              HasSubstr("U1's shift ends in 5.0 min, but its home, S2, is full."));
  EXPECT_THAT(explained().warnings, IsEmpty());
  crew(unit).duty.shift_end = in(-5);
  EXPECT_THAT(explained().warnings,
              ElementsAre("U1 is in overtime and cannot go home: S2 is full."));
}

TEST_F(CrewReason, WarnsThatTheArcModelKnowsNoShifts) {
  const UnitIndex unit = parked(0);
  const auto warnings = [&] {
    return explain_decision(town.system, town.state, {}, {{}, true, true}).warnings;
  };
  owe_break(unit, 10, 60);
  EXPECT_THAT(warnings(), IsEmpty());
  crew(unit).duty.shift_end = in(300);
  EXPECT_THAT(warnings(), ElementsAre(HasSubstr("does not know that shifts end")));
}

TEST_F(CrewReason, PromisesOnlyACrewThatWillBeOnDuty) {
  const UnitIndex unit = parked(2);
  town.add_call(Town::kLow, at(0));
  put_on_break(unit, 10);
  EXPECT_THAT(explained().reason,
              HasSubstr("should end its break in 10 min and arrive in 12 min."));
  crew(unit).duty.shift_end = in(9);
  EXPECT_FALSE(explained().waiting.at(0).promise);
  crew(unit).status = UnitStatus::kAtStation;
  crew(unit).duty = {.shift_end = in(-1)};
  EXPECT_EQ(explained().waiting.at(0).cause, WaitCause::kNoneFree);
  EXPECT_THAT(explained().reason, HasSubstr("U1 is past its shift."));
  crew(unit).status = UnitStatus::kOffDuty;
  crew(unit).duty = {.shift_start = in(15)};
  EXPECT_THAT(explained().reason, HasSubstr("should come on duty in 15 min and arrive in 17 min."));
  crew(unit).duty = {.shift_start = in(300)};
  EXPECT_FALSE(explained().waiting.at(0).promise);
}

TEST_F(CrewReason, SaysWhatTheNextReviewIsFor) {
  const UnitIndex unit = parked(0);
  EXPECT_EQ(explained().review, "");
  crew(unit).home = town.add_station(at(8));
  crew(unit).duty.shift_end = in(300);
  EXPECT_THAT(explained().review, testing::EndsWith(", to send U1 home."));
  owe_break(unit, 40, 90);
  EXPECT_EQ(explained().review, "Ask again in 40 min, for U1's break.");
  put_on_break(unit, 20);
  EXPECT_EQ(explained().review, "Ask again in 20 min, for the end of U1's break.");
  town.add_call(Town::kLow, at(0));
  EXPECT_EQ(explained().review, "Ask again in 5.0 min, for the waiting calls.");
  crew(unit) = {.id = "U1", .status = UnitStatus::kAtStation};
  EXPECT_EQ(explained().review, "Ask again in 5.0 min.");
}

}  // namespace
}  // namespace sortie::explain
