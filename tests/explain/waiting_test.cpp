#include <gmock/gmock.h>

#include <set>

#include "engine/answer_json.hpp"
#include "explain/explanation.hpp"
#include "render/decision_text.hpp"
#include "support/town.hpp"

namespace sortie::explain {
namespace {

using test::at;
using test::Town;
using testing::ElementsAre;
using testing::HasSubstr;

Explanation by_rule(const Town& town, std::vector<Order> orders = {}) {
  return explain_decision(town.system, town.state, {.orders = std::move(orders)});
}

Explanation by_default(const Town& town, std::vector<Order> orders = {}) {
  return explain_decision(town.system, town.state, {.orders = std::move(orders)},
                          {Guards::usual(town.system), true});
}

TEST(WaitingCall, NamesItsUnitAndSaysWhetherItWillMeetItsTarget) {
  Town town;
  town.add_busy_unit(Town::kBls, at(1), 8 * kMinute);
  const QueueOrder hold{town.add_call(Town::kLow, at(0))};
  EXPECT_EQ(by_rule(town, {hold}).reason,
            "C1 waits: no unit that may take it is free. U1 (BLS) should clear in 2.0 min and "
            "arrive in 3.0 min. C1 should meet its 30 min target.");
  town.add_unit(Town::kBls, town.add_station(at(15)));
  town.state.calls[hold.call].received -= 28 * kMinute;
  EXPECT_EQ(by_rule(town, {hold}).reason,
            "C1 waits for U1 (BLS), which should clear in 2.0 min and arrive in 3.0 min. C1 is set "
            "to miss its 30 min target. The nearest spare BLS unit, U2, is 15 min away.");
}

TEST(WaitingCall, SaysWhenOtherCallsTakeEveryUnit) {
  Town town;
  const UnitIndex unit = town.add_unit(Town::kBls, town.add_station(at(1)));
  const CallIndex older = town.add_call(Town::kUrgent, at(0), kMinute);
  const CallIndex call = town.add_call(Town::kLow, at(0));
  EXPECT_THAT(by_rule(town, {QueueOrder{call}, DispatchOrder{unit, older, {}}}).reason,
              testing::StartsWith("C2 waits: other calls take the free units."));
}

TEST(WaitingCall, GetsNoUnitThatIsPromisedToAnother) {
  Town town;
  const UnitIndex unit = town.add_busy_unit(Town::kBls, at(1), 8 * kMinute);
  town.add_call(Town::kLow, at(0), 9 * kMinute);
  const CallIndex urgent = town.add_call(Town::kUrgent, at(2), kMinute);
  town.add_call(Town::kLow, at(1));
  const std::vector<WaitingCall> waiting = by_default(town).waiting;
  ASSERT_EQ(waiting.size(), 3U);
  EXPECT_EQ(waiting[0].call, urgent);
  EXPECT_EQ(waiting[0].promise.value().unit, unit);
  EXPECT_FALSE(waiting[1].promise || waiting[2].promise || waiting[1].misses_target);
  EXPECT_THAT(waiting[1].reason, HasSubstr("it is behind C2. C1 has 21 min left of its target."));
  EXPECT_THAT(waiting[2].reason,
              HasSubstr("No busy unit is left for it: it is behind C1 and 1 more."));
}

TEST(WaitingCall, KeepsTheUnitThatJustifiesItsGuardedHold) {
  Town town;
  const UnitIndex busy = town.add_busy_unit(Town::kAls, at(1), 8 * kMinute);
  town.system.call_types[Town::kLow].cost.mismatches[Town::kAls] = Cost{};
  town.system.call_types[Town::kLow].max_hold = kMinute;
  town.add_unit(Town::kAls, town.add_station(at(20)));
  town.add_call(Town::kLow, at(1), 5 * kMinute);
  town.add_call(Town::kUrgentAls, at(0));
  // The overdue call comes first.
  EXPECT_EQ(by_rule(town).waiting[0].promise.value().unit, busy);
  const WaitingCall held = by_default(town).waiting[1];
  EXPECT_EQ(held.promise.value().unit, busy);
  EXPECT_THAT(held.reason, testing::EndsWith("U2, is 20 min away, too far for the target."));
}

TEST(WaitingCall, CarriesAWarningIfItIsUrgentAndASuitedUnitIsSpare) {
  Town town;
  town.add_unit(Town::kBls, town.add_station(at(6)));
  town.add_call(Town::kLow, at(0), kMinute);
  town.add_call(Town::kUrgentAls, at(0), kMinute);
  town.add_call(Town::kUrgent, at(0));
  const auto warning =
      ElementsAre("Urgent call C3 is held although U1 (BLS) is free, 6.0 min away.");
  EXPECT_THAT(by_rule(town).warnings, warning);
  EXPECT_THAT(by_default(town).warnings, warning);
}

TEST(WaitingCall, IsNamedEverywhereIfItIsUrgentAndNoUnitInServiceMayTakeIt) {
  Town town;
  town.system.call_types[Town::kUrgentAls].cost.mismatches[Town::kBls].reset();
  const UnitIndex unit = town.add_unit(Town::kBls, town.add_station(at(1)));
  town.add_call(Town::kUrgentAls, at(0), 20 * kMinute);
  const DispatchOrder order{unit, town.add_call(Town::kLow, at(3), 5 * kMinute), {}};
  const engine::Answer answer{.state = town.state,
                              .decision = {.orders = {order}},
                              .explanation = by_default(town, {order})};
  EXPECT_EQ(
      answer.explanation.reason,
      "U1 (BLS) reaches C2 in 2.0 min. It is the nearest free unit. Urgent C1 still waits: no "
      "unit in service may take it.");
  EXPECT_THAT(
      render::decision_text(town.system, answer),
      HasSubstr("\n!!! URGENT CALL WAITING: C1 waits: no unit in service may take it. C1 has "
                "waited 20 min, past its 15 min target.\n"));
  EXPECT_THAT(engine::decision_json(town.system, answer).one_line(),
              HasSubstr(R"("waiting": [{"call": "C1", "urgent": true, "waited_s": 1200, )"
                        R"("cause": "none_in_service", "calls_ahead": 0, "misses_target": true,)"));
}

TEST(WaitingCall, IsAccountedForInADisasterWithoutASearchOfEveryPair) {
  Town town;
  const StationIndex station = town.add_station(at(0));
  for (int i = 0; i < 1000; ++i) {
    town.add_unit(Town::kBls, station);
    town.add_busy_unit(Town::kBls, at(0.01 * i, 3), 9 * kMinute);
    town.add_call(Town::kUrgent, at(0.01 * i, 9), kMinute);
    town.add_call(Town::kLow, at(0.01 * i, 8), kMinute);
  }
  const Explanation explanation = by_rule(town);
  ASSERT_EQ(explanation.waiting.size(), 2000U);
  std::set<UnitIndex> promised;
  for (const WaitingCall& waiting : explanation.waiting) {
    if (waiting.promise) promised.insert(waiting.promise->unit);
    EXPECT_EQ(waiting.promise.has_value(), waiting.is_urgent);
  }
  EXPECT_EQ(promised.size(), 1000U);
  EXPECT_THAT(explanation.waiting[0].reason, HasSubstr("The nearest spare"));
  EXPECT_THAT(explanation.waiting[100].reason, testing::Not(HasSubstr("nearest")));
  EXPECT_THAT(explanation.reason, HasSubstr("998 more urgent calls wait."));
}

}  // namespace
}  // namespace sortie::explain
