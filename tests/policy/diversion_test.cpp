// Worked cases of diversion and swapping. Units drive 1 km a minute.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "policy/factory.hpp"
#include "policy/order_check.hpp"
#include "support/town.hpp"

namespace sortie::test {
namespace {

using testing::Contains;
using testing::Each;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Optional;
using testing::ResultOf;

// The parameter is the policy.
class Diverting : public testing::TestWithParam<std::string> {
 protected:
  Diverting() {
    town.system.diversion.emplace();
    town.add_demand(at(0), Town::kLow, 0.05);
  }

  [[nodiscard]] std::vector<Order> orders() const {
    const PolicyOptions options{.policy = GetParam(), .scenarios = 32, .threads = 1};
    const Decision decision = make_policy(town.system, options)->decide(town.state, {});
    EXPECT_EQ(
        find_fault(town.system, town.state, decision.orders, guards_for(town.system, options)),
        std::nullopt);
    return decision.orders;
  }
  void expect_no_recall() const {
    EXPECT_THAT(orders(), Each(ResultOf(recalled_by, std::nullopt)));
  }
  // The first call that loses its unit.
  [[nodiscard]] CallIndex left_call() const { return CallIndex(town.state.calls.size()); }
  [[nodiscard]] Order swap(UnitIndex unit, UnitIndex replaced) const {
    return DispatchOrder{unit, left_call(), {}, replaced};
  }

  Town town;
  StationIndex base = town.add_station(at(0, 12));
};

INSTANTIATE_TEST_SUITE_P(Policies, Diverting,
                         testing::Values("itinerary", "arc", "rollout:practice", "practice",
                                         "matching"),
                         [](const auto& each) {
                           return each.param.starts_with("rollout") ? "rollout" : each.param;
                         });

TEST_P(Diverting, AUnitTurnsFromARoutineCallToAnUrgentOneAndTheRoutineCallIsServedNext) {
  const UnitIndex other = town.add_unit(Town::kBls, base);
  const UnitIndex passing = town.add_unit_on_way(Town::kBls, at(1), Town::kLow, at(0, 8));
  const CallIndex urgent = town.add_call(Town::kUrgent, at(0));
  EXPECT_THAT(orders(), ElementsAre(Order(DispatchOrder{passing, urgent, {}, passing}),
                                    Order(DispatchOrder{other, left_call(), {}})));
}

TEST_P(Diverting, TheCallThatIsLeftWaitsIfNoUnitIsFree) {
  const UnitIndex passing = town.add_unit_on_way(Town::kBls, at(1), Town::kLow, at(0, 8));
  const CallIndex urgent = town.add_call(Town::kUrgent, at(0));
  if (GetParam() == "matching" || GetParam() == "practice") town.add_busy_unit(Town::kBls, at(30));
  EXPECT_THAT(orders(), ElementsAre(Order(DispatchOrder{passing, urgent, {}, passing}),
                                    Order(QueueOrder{left_call()})));
}

TEST_P(Diverting, NoUnitLeavesACallForOneOfTheSameWeight) {
  town.add_unit(Town::kBls, base);
  town.add_unit_on_way(Town::kBls, at(1), Town::kUrgent, at(0, -3));
  town.add_call(Town::kUrgent, at(0));
  expect_no_recall();
}

TEST_P(Diverting, AUnitThatClearsNearerTakesOverAndTheOtherGetsAnOrder) {
  const UnitIndex far = town.add_unit_on_way(Town::kBls, at(0, 10), Town::kUrgent, at(0));
  const UnitIndex near = town.add_free_unit(Town::kBls, at(2));
  EXPECT_THAT(orders(), ElementsAre(swap(near, far), Order(StationOrder{far, base})));
}

TEST_P(Diverting, ThirtySecondsAreNotWorthASwap) {
  const UnitIndex far = town.add_unit_on_way(Town::kBls, at(0, 10), Town::kUrgent, at(0));
  const UnitIndex near = town.add_free_unit(Town::kBls, at(9.5));
  expect_no_recall();
  EXPECT_THAT(find_fault(town.system, town.state, {swap(near, far), StationOrder{far, base}}, {}),
              Optional(HasSubstr("gains too little")));
}

TEST_P(Diverting, NoCallIsLeftTwice) {
  const UnitIndex far = town.add_unit_on_way(Town::kBls, at(0, 10), Town::kLow, at(0));
  town.state.units[far].job.call.value().keeps_unit = true;
  const UnitIndex near = town.add_free_unit(Town::kBls, at(1));
  expect_no_recall();
  EXPECT_THAT(find_fault(town.system, town.state, {swap(near, far), StationOrder{far, base}}, {}),
              Optional(HasSubstr("a second time")));
  town.add_call(Town::kUrgent, at(0, 10.5));
  expect_no_recall();
}

TEST_P(Diverting, NothingIsRecalledUnlessTheSystemAllows) {
  town.system.diversion.reset();
  const UnitIndex far = town.add_unit_on_way(Town::kBls, at(0, 10), Town::kUrgent, at(0));
  const UnitIndex near = town.add_free_unit(Town::kBls, at(1));
  expect_no_recall();
  EXPECT_THAT(find_fault(town.system, town.state, {swap(near, far), StationOrder{far, base}}, {}),
              Optional(HasSubstr("allows no diversion")));
}

TEST_P(Diverting, ACallThatIsRaisedGetsTheNearerUnitThatWasKeptFromIt) {
  const UnitIndex near = town.add_unit(Town::kBls, town.add_station(at(1), 1));
  const UnitIndex far = town.add_unit_on_way(Town::kBls, at(0, 10), Town::kUrgent, at(0));
  EXPECT_THAT(orders(), Contains(swap(near, far)));
}

TEST_P(Diverting, ACallThatIsRaisedPastItsUnitGetsOneThatMayServeItHoweverFar) {
  town.system.call_types[Town::kUrgentAls].cost.mismatches[Town::kBls].reset();
  const UnitIndex able = town.add_unit(Town::kAls, base);
  const UnitIndex unable = town.add_unit_on_way(Town::kBls, at(2), Town::kUrgentAls, at(0));
  EXPECT_THAT(orders(), ElementsAre(swap(able, unable), Order(StationOrder{unable, base})));
}

TEST_P(Diverting, ACallThatIsLoweredGivesUpItsUnitToOneThatWaits) {
  const UnitIndex unit = town.add_unit_on_way(Town::kBls, at(1), Town::kLow, at(9));
  const CallIndex urgent = town.add_call(Town::kUrgent, at(0), kMinute);
  EXPECT_THAT(orders(), ElementsAre(Order(DispatchOrder{unit, urgent, {}, unit}),
                                    Order(QueueOrder{left_call()})));
}

TEST_P(Diverting, AUnitWhoseCallIsCancelledMayTakeOverAnother) {
  const UnitIndex far = town.add_unit_on_way(Town::kBls, at(0, 10), Town::kUrgent, at(0));
  const UnitIndex cancelled = town.add_free_unit(Town::kBls, at(2));
  town.state.event = ReviewEvent{};
  EXPECT_THAT(orders(), ElementsAre(swap(cancelled, far), Order(StationOrder{far, base})));
}

TEST_P(Diverting, TheFinalCheckWantsAnOrderForWhatARecallLeaves) {
  const UnitIndex unit = town.add_unit_on_way(Town::kBls, at(0, 10), Town::kLow, at(0));
  const UnitIndex near = town.add_unit(Town::kBls, town.add_station(at(1)));
  const CallIndex call = town.add_call(Town::kLow, at(0, 9), kMinute);
  const auto fault = [&](const std::vector<Order>& given) {
    return find_fault(town.system, town.state, given, {});
  };
  EXPECT_THAT(fault({swap(near, unit)}), Optional(HasSubstr("U1 has no order")));
  const Order turn = DispatchOrder{unit, call, {}, unit};
  EXPECT_THAT(fault({turn, QueueOrder{left_call()}}), Optional(HasSubstr("no heavier")));
  town.state.calls[call].type = Town::kUrgent;
  EXPECT_THAT(fault({turn}), Optional(HasSubstr("J1 has no order")));
  EXPECT_EQ(fault({turn, QueueOrder{left_call()}}), std::nullopt);
}

}  // namespace
}  // namespace sortie::test
