#include "explain/explanation.hpp"

#include <gmock/gmock.h>

#include "engine/answer_json.hpp"
#include "render/decision_text.hpp"
#include "support/town.hpp"

namespace sortie::explain {
namespace {

using test::at;
using test::Town;
using testing::EndsWith;

UnitIndex unit_at(Town& town, UnitTypeIndex type, double east_km) {
  return town.add_unit(type, town.add_station(at(east_km)));
}

// The order, as the winner of a comparison.
Decision scored(const Order& order) {
  return {.orders = {order},
          .alternatives = {{order, Cost(100)}, {QueueOrder{}, Cost(150), true, Cost(7)}}};
}

// As by the default policy, under the usual guards.
std::vector<std::string> guarded(const Town& town, std::vector<Order> orders) {
  return explain_decision(town.system, town.state, {.orders = std::move(orders)},
                          {Guards::usual(town.system), true})
      .reasons;
}

std::string explained(const Town& town, const Decision& decision) {
  return explain_decision(town.system, town.state, decision).reason;
}

// A call at the centre, which the farther of two units is sent to.
std::string passing_over(UnitTypeIndex nearer, UnitTypeIndex sent, CallTypeIndex type,
                         Town town = {}) {
  unit_at(town, nearer, 2);
  const UnitIndex unit = unit_at(town, sent, -5);
  return explained(town, scored(DispatchOrder{unit, town.add_call(type, at(0)), {}}));
}

TEST(Reason, SaysWhenTheNearerUnitIsOfTheWrongType) {
  EXPECT_EQ(passing_over(Town::kBls, Town::kAls, Town::kUrgentAls),
            "U2 (ALS) arrives in 5.0 min. U1 is 3.0 min closer but is BLS.");
}

TEST(Reason, SaysWhenTheNearerUnitIsSaved) {
  EXPECT_EQ(passing_over(Town::kAls, Town::kBls, Town::kLow),
            "U2 (BLS) arrives in 5.0 min. U1 is 3.0 min closer but is the last free ALS, saved for "
            "calls that need it.");
}

TEST(Reason, SaysWhenTheNearerUnitIsForbidden) {
  Town town;
  town.system.call_types[Town::kLowAls].cost.mismatches[Town::kBls].reset();
  EXPECT_THAT(passing_over(Town::kBls, Town::kAls, Town::kLowAls, town),
              EndsWith("is BLS, which may not take this call."));
}

TEST(Reason, SpeaksOfABusierAreaOnlyIfItIsBusier) {
  Town town;
  town.add_demand(at(3), Town::kLow, 4);
  EXPECT_THAT(passing_over(Town::kBls, Town::kBls, Town::kLow, town),
              EndsWith("keeps a busier area covered (4.0 calls an hour against 0.0)."));
  town.add_demand(at(-6), Town::kLow, 5);
  EXPECT_THAT(passing_over(Town::kBls, Town::kBls, Town::kLow, town),
              testing::Not(testing::HasSubstr("busier")));
}

TEST(Reason, ClaimsNoForesightForARule) {
  Town town;
  town.add_demand(at(3), Town::kLow, 4);
  unit_at(town, Town::kBls, 2);
  const UnitIndex unit = unit_at(town, Town::kBls, -5);
  const DispatchOrder order{unit, town.add_call(Town::kLow, at(0)), {}};
  EXPECT_EQ(explained(town, {.orders = {order}, .status = SolverStatus::kFallback}),
            "U2 (BLS) arrives in 5.0 min. U1 is 3.0 min closer but the rule ranks it lower. "
            "A fallback rule answered.");
}

TEST(Reason, MentionsADiversion) {
  Town town;
  const UnitIndex unit = unit_at(town, Town::kBls, 2);
  town.state.units[unit].status = UnitStatus::kToStation;
  EXPECT_EQ(
      explained(town, scored(DispatchOrder{unit, town.add_call(Town::kLow, at(0)), {}})),
      "U1 (BLS), diverted on its way to S1, arrives in 2.0 min. It is the nearest free unit.");
}

TEST(Reason, MentionsAFartherHospital) {
  Town town;
  const UnitIndex unit = unit_at(town, Town::kBls, 2);
  town.add_hospital(at(1));
  const HospitalIndex farther = town.add_hospital(at(-4));
  EXPECT_THAT(
      explained(town, scored(DispatchOrder{unit, town.add_call(Town::kLow, at(0)), farther})),
      EndsWith("H2 is 3.0 min farther than H1 but leaves the unit better placed."));
}

TEST(Reason, SaysWhenTheHoldLimitForcesADispatch) {
  Town town;
  town.system.call_types[Town::kLow].max_hold = 10 * kMinute;
  const UnitIndex unit = unit_at(town, Town::kBls, 15);
  const CallIndex call = town.add_call(Town::kLow, at(0), 11 * kMinute);
  EXPECT_EQ(explained(town, {.orders = {DispatchOrder{unit, call, {}}}}),
            "U1 (BLS) reaches C1 in 15 min. C1 has reached its hold limit of 10 min.");
}

TEST(Reason, SaysWhyAnOlderCallIsPassedOver) {
  Town town;
  town.add_station(at(9));
  town.add_call(Town::kLow, at(1), 20 * kMinute);
  const CallIndex urgent = town.add_call(Town::kUrgent, at(3), kMinute);
  const UnitIndex unit = town.add_free_unit(Town::kBls, at(0));
  EXPECT_EQ(explained(town, scored(DispatchOrder{unit, urgent, {}})),
            "U1 (BLS) reaches C2 in 3.0 min. C1 has waited longer but is less urgent.");
}

TEST(Reason, SaysWhyAMoreUrgentCallIsPassedOver) {
  Town town;
  const CallIndex low = town.add_call(Town::kLow, at(1), 20 * kMinute);
  town.add_call(Town::kUrgent, at(30), kMinute);
  const UnitIndex unit = town.add_free_unit(Town::kBls, at(0));
  EXPECT_EQ(guarded(town, {DispatchOrder{unit, low, {}}})[0],
            "U1 (BLS) reaches C1 in 1.0 min. C2 is more urgent but is 29 min farther.");
}

TEST(Reason, SaysWhenTheNearerStationIsFull) {
  Town town;
  town.add_unit(Town::kBls, town.add_station(at(1), 1));
  const StationIndex station = town.add_station(at(4));
  EXPECT_EQ(explained(town, scored(StationOrder{town.add_free_unit(Town::kAls, at(0)), station})),
            "U2 (ALS) reaches S2 in 4.0 min. S1 is 3.0 min closer but full.");
}

TEST(Reason, SaysWhenTheGuardLeavesOnlyTheNearestUnit) {
  Town town;
  const UnitIndex unit = unit_at(town, Town::kBls, 2);
  const UnitIndex other = unit_at(town, Town::kBls, 5);
  const DispatchOrder order{unit, town.add_call(Town::kUrgent, at(0)), {}};
  EXPECT_THAT(guarded(town, {order})[0],
              EndsWith("nearest free unit, as an urgent call requires."));
  town.state.units[other].position = at(2.5);
  EXPECT_THAT(guarded(town, {order})[0], EndsWith("It is the nearest free unit."));
}

TEST(Reason, SaysWhenAnUrgentCallMayNotWait) {
  Town town;
  const UnitIndex unit = unit_at(town, Town::kBls, 7);
  town.add_busy_unit(Town::kBls, at(1), 8 * kMinute);
  const DispatchOrder order{unit, town.add_call(Town::kUrgent, at(0)), {}};
  EXPECT_EQ(guarded(town, {order})[0],
            "U1 (BLS) arrives in 7.0 min. U2, still busy, might be 4.0 min sooner, but an urgent "
            "call may not wait if a free unit is in time.");
  town.state.calls[order.call].received -= 16 * kMinute;
  EXPECT_THAT(guarded(town, {order})[0], EndsWith("has waited 16 min, so it may wait no longer."));
}

TEST(Reason, IsGivenForEachOrder) {
  Town town;
  const UnitIndex nearer = unit_at(town, Town::kBls, 1);
  const UnitIndex farther = unit_at(town, Town::kBls, -4);
  const CallIndex older = town.add_call(Town::kUrgent, at(3), kMinute);
  const CallIndex call = town.add_call(Town::kLow, at(0));
  EXPECT_THAT(
      guarded(town, {DispatchOrder{farther, call, {}}, DispatchOrder{nearer, older, {}}}),
      testing::ElementsAre("U2 (BLS) arrives in 4.0 min. U1 is 3.0 min closer but goes to C1.",
                           "U1 (BLS) reaches C1 in 2.0 min. It is the nearest free unit."));
}

TEST(StationReason, SaysWhyNotTheNearestAndNothingOfAWaitingCall) {
  Town town;
  town.add_station(at(1));
  const StationIndex station = town.add_station(at(4));
  town.add_busy_unit(Town::kBls, at(2));
  town.add_call(Town::kLow, at(3), kMinute);
  const StationOrder order{town.add_free_unit(Town::kAls, at(0)), station};
  EXPECT_EQ(explained(town, scored(order)),
            "U2 (ALS) reaches S2 in 4.0 min. S1 is 3.0 min closer but S2 is better placed for the "
            "calls expected.");
  EXPECT_THAT(explained(town, {.orders = {order}}), EndsWith("but the rule ranks it lower."));
  town.state.units[order.unit].home = station;
  EXPECT_THAT(explained(town, {.orders = {order}}), EndsWith("but S2 is its home."));
}

TEST(StationReason, CountsTheUnitsAsTheOrdersLeaveThem) {
  Town town;
  const UnitIndex resident = unit_at(town, Town::kBls, 1);
  const StationIndex station = town.add_station(at(4));
  const CallIndex call = town.add_call(Town::kLow, at(2), kMinute);
  const UnitIndex other = town.add_free_unit(Town::kBls, at(2));
  const StationOrder order{town.add_free_unit(Town::kBls, at(0)), station};
  const DispatchOrder away{resident, call, {}};
  EXPECT_THAT(guarded(town, {order})[0], EndsWith("but already has U1 (BLS)."));
  EXPECT_THAT(guarded(town, {order, away})[0], EndsWith("better placed for the calls expected."));
  EXPECT_THAT(guarded(town, {order, away, StationOrder{other, StationIndex(0)}})[0],
              EndsWith("but is getting U2 (BLS)."));
}

TEST(StationReason, SaysWhyADriveIsOverTheLimit) {
  Town town;
  town.add_unit(Town::kBls, town.add_station(at(1), 1));
  const StationIndex station = town.add_station(at(40));
  const StationOrder order{town.add_free_unit(Town::kBls, at(0)), station};
  EXPECT_THAT(guarded(town, {order})[0],
              EndsWith("but full. No station within the 30 min drive limit has room."));
  town.state.units[order.unit].home = station;
  EXPECT_THAT(guarded(town, {order})[0], EndsWith("drive limit does not apply to its home."));
}

TEST(StationReason, SaysWhatAMoveUpCoversAndLeavesBehind) {
  Town town;
  const UnitIndex unit = unit_at(town, Town::kBls, 0);
  unit_at(town, Town::kBls, 3);
  const StationOrder order{unit, town.add_station(at(9))};
  town.add_demand(at(10), Town::kLow, 2);
  town.add_demand(at(-1), Town::kLow, 0.5);
  EXPECT_EQ(guarded(town, {order})[0],
            "U1 (BLS) reaches S3 in 9.0 min. It moves up to be the nearest BLS unit for 2.0 calls "
            "an hour, against 0.5 at S1. S1 is left empty, with U2 (BLS) posted 3.0 min away.");
  town.add_unit(Town::kAls, StationIndex(0));
  EXPECT_THAT(guarded(town, {order})[0], EndsWith("S1 keeps U3 (ALS)."));
}

TEST(Reason, IsASentenceForAnyOrderInAnyState) {
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    const Town town = test::random_town(seed);
    std::vector<Decision> decisions(1);
    for (const CallIndex call : town.state.calls.indices()) {
      decisions.push_back(scored(QueueOrder{call}));
      for (const UnitIndex unit : town.state.units.indices()) {
        if (!can_dispatch(town.system, town.state.units[unit], town.state.calls[call],
                          town.state.now))
          continue;
        decisions.push_back(scored(DispatchOrder{unit, call, {}}));
        decisions.push_back({.orders = {StationOrder{unit, {}}}});
      }
    }
    for (const Decision& decision : decisions) {
      const std::string reason = explained(town, decision);
      EXPECT_TRUE(reason.ends_with('.') && reason.size() < 320) << reason;
      for (const char* flaw : {"inf", "nan", " -", "  "}) {
        EXPECT_EQ(reason.find(flaw), std::string::npos) << reason;
      }
    }
  }
}

engine::Answer answer_with_escape_in_id(Town& town) {
  const UnitIndex unit = unit_at(town, Town::kBls, 2);
  town.state.units[unit].id = "U\x1b";
  const CallIndex call = town.add_call(Town::kLow, at(0));
  return {.state = town.state,
          .decision = scored(DispatchOrder{unit, call, {}}),
          .explanation = {.reason = "U\x1b is near.", .reasons = {"U\x1b is near."}},
          .policy = "itinerary"};
}

TEST(DecisionText, IsAShortTableWithoutControlCharacters) {
  Town town;
  const engine::Answer answer = answer_with_escape_in_id(town);
  EXPECT_EQ(render::decision_text(town.system, answer),
            "Send U? (BLS) to C1\n"
            "U? is near.\n"
            "\n"
            "  Alternative             Drive  Extra cost, weighted s\n"
            "  Send U? (BLS) to C1   2.0 min  best\n"
            "  Hold C1                        +50 (se 7)\n"
            "\n"
            "itinerary: complete, 0 ms\n");
}

TEST(DecisionJson, KeepsIdsExactlyAndRoundsTheReviewUp) {
  Town town;
  engine::Answer answer = answer_with_escape_in_id(town);
  answer.decision.review_in = Seconds(41.2);
  const std::string json = engine::decision_json(town.system, answer).one_line();
  EXPECT_THAT(json, testing::HasSubstr(R"("unit": "U\u001b", "call": "C1", "eta_s": 120})"));
  EXPECT_THAT(json, testing::HasSubstr(R"("review_in_s": 42,)"));
}

}  // namespace
}  // namespace sortie::explain
