#include "explain/reason.hpp"

#include <gmock/gmock.h>

#include "engine/answer_json.hpp"
#include "render/decision_text.hpp"
#include "support/town.hpp"

namespace sortie::explain {
namespace {

using test::at;
using test::Town;

UnitIndex unit_at(Town& town, UnitTypeIndex type, double east_km) {
  return town.add_unit(type, town.add_station(at(east_km)));
}

// The order, as the winner of a comparison.
Decision scored(const Order& order) {
  return {.orders = {order},
          .alternatives = {{order, Cost(100)}, {QueueOrder{}, Cost(150), true, Cost(7)}}};
}

std::string explained(const Town& town, const Decision& decision) {
  return explain::reason_for(town.system, town.state, decision);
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
              testing::EndsWith("is BLS, which may not take this call."));
}

TEST(Reason, SpeaksOfABusierAreaOnlyIfItIsBusier) {
  Town town;
  town.add_demand(at(3), Town::kLow, 4);
  EXPECT_THAT(passing_over(Town::kBls, Town::kBls, Town::kLow, town),
              testing::EndsWith("keeps a busier area covered (4.0 calls an hour against 0.0)."));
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
      testing::EndsWith("H2 is 3.0 min farther than H1 but leaves the unit better placed."));
}

TEST(Reason, NamesTheUnitThatAHeldCallWaitsFor) {
  Town town;
  town.add_busy_unit(Town::kBls, at(1), 8 * kMinute);
  const CallIndex call = town.add_call(Town::kLow, at(0));
  EXPECT_EQ(
      explained(town, {.orders = {QueueOrder{call}}}),
      "No unit that may take C1 is free. U1 (BLS) should clear in 2.0 min and could arrive in "
      "3.0 min.");
  unit_at(town, Town::kBls, 15);
  EXPECT_EQ(explained(town, scored(QueueOrder{call})),
            "C1 waits: U1 (BLS) should clear in 2.0 min and could arrive in 3.0 min. The best free "
            "unit, U2 (BLS), is 15 min away.");
}

TEST(Reason, SaysWhenOtherCallsTakeEveryUnit) {
  Town town;
  const UnitIndex unit = unit_at(town, Town::kBls, 1);
  const CallIndex older = town.add_call(Town::kUrgent, at(0), kMinute);
  const CallIndex call = town.add_call(Town::kLow, at(0));
  EXPECT_EQ(explained(town, {.orders = {QueueOrder{call}, DispatchOrder{unit, older, {}}}}),
            "Every free unit that may take C2 goes to another call.");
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

TEST(Reason, SaysWhenTheNearerStationIsFull) {
  Town town;
  town.add_unit(Town::kBls, town.add_station(at(1), 1));
  const StationIndex station = town.add_station(at(4));
  EXPECT_EQ(explained(town, scored(StationOrder{town.add_free_unit(Town::kAls, at(0)), station})),
            "U2 (ALS) reaches S2 in 4.0 min. S1 is 3.0 min closer but full.");
}

TEST(Reason, IsASentenceForAnyOrderInAnyState) {
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    const Town town = test::random_town(seed);
    std::vector<Decision> decisions(1);
    for (const CallIndex call : town.state.calls.indices()) {
      decisions.push_back(scored(QueueOrder{call}));
      for (const UnitIndex unit : town.state.units.indices()) {
        if (!can_dispatch(town.system, town.state.units[unit], town.state.calls[call])) continue;
        decisions.push_back(scored(DispatchOrder{unit, call, {}}));
        decisions.push_back({.orders = {StationOrder{unit, {}}}});
      }
    }
    for (const Decision& decision : decisions) {
      const std::string reason = explained(town, decision);
      EXPECT_TRUE(reason.ends_with('.') && reason.size() < 200) << reason;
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
          .reason = "U\x1b is near.",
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
