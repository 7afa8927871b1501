// Worked cases of calls that need several units. Units drive 1 km a minute.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "policy/factory.hpp"
#include "policy/order_check.hpp"
#include "support/play_out.hpp"
#include "support/town.hpp"

namespace sortie::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::Optional;
using testing::UnorderedElementsAre;

// The parameter is the policy.
class WithPlans : public testing::TestWithParam<std::string> {
 protected:
  static constexpr UnitTypeIndex kEngine = Town::kBls;
  static constexpr UnitTypeIndex kAmbulance = Town::kAls;
  static constexpr CallTypeIndex kFirstAid = Town::kUrgent;
  static constexpr CallTypeIndex kCardiac = Town::kUrgentAls;

  WithPlans() {
    town.system.call_types[kFirstAid].transport_probability = 0;
    town.system.call_types[kFirstAid].scene.fixed = kMinute;
    town.system.call_types[kCardiac].cost.mismatches[kEngine].reset();
    town.system.call_types[kCardiac].needs = {kCardiac, kFirstAid};
    town.add_demand(at(0), kCardiac, 0.05);
  }

  [[nodiscard]] std::unique_ptr<Policy> policy() const {
    return make_policy(town.system, {.policy = GetParam(), .scenarios = 16, .threads = 1});
  }
  [[nodiscard]] std::vector<Order> orders() const {
    return policy()->decide(town.state, {}).orders;
  }
  [[nodiscard]] IndexedVector<CallNumber, Outcome> outcomes() const {
    const Scenario scenario =
        draw_scenario(town.system, town.state, {}, RandomStream(1, Purpose::kTest));
    return play_out(town.system, town.state, scenario, *policy());
  }
  UnitIndex parked(UnitTypeIndex type, double east_km) {
    return town.add_unit(type, town.add_station(at(east_km)));
  }
  [[nodiscard]] Order transport(UnitIndex unit, std::size_t need) const {
    return DispatchOrder{unit, CallIndex(need), hospital};
  }

  Town town;
  HospitalIndex hospital = town.add_hospital(at(0, 5));
};

INSTANTIATE_TEST_SUITE_P(Policies, WithPlans,
                         testing::Values("itinerary", "arc", "rollout:practice", "practice",
                                         "matching", "closest"),
                         [](const auto& each) {
                           return each.param.starts_with("rollout") ? "rollout" : each.param;
                         });

TEST_P(WithPlans, AnArrestGetsAnEngineAndAnAmbulance) {
  const UnitIndex engine = parked(kEngine, 2);
  const UnitIndex ambulance = parked(kAmbulance, 7);
  town.add_call_with_needs({kFirstAid, kCardiac}, at(0));
  EXPECT_THAT(orders(), UnorderedElementsAre(transport(ambulance, 0),
                                             Order(DispatchOrder{engine, CallIndex(1), {}})));
}

TEST_P(WithPlans, TheOnlyAmbulanceTransportsThoughFirstAidWeighsMore) {
  town.system.call_types[kFirstAid].cost.delay.weight = 40;
  const UnitIndex ambulance = parked(kAmbulance, 7);
  town.add_busy_unit(kEngine, at(20));
  town.add_call_with_needs({kFirstAid, kCardiac}, at(0));
  EXPECT_THAT(orders(), ElementsAre(transport(ambulance, 0), Order(QueueOrder{CallIndex(1)})));
}

TEST_P(WithPlans, TheSecondAmbulanceFollowsWhenOnlyOneIsFree) {
  const UnitIndex first = parked(kAmbulance, 3);
  const UnitIndex second = town.add_busy_unit(kAmbulance, at(4));
  town.add_call_with_needs({kCardiac, kCardiac}, at(0));
  const std::vector<Order> given = orders();
  ASSERT_EQ(given.size(), 2U);
  EXPECT_EQ(unit_of(given[0]), first);
  EXPECT_TRUE(std::holds_alternative<QueueOrder>(given[1]));
  const auto needs = outcomes();
  EXPECT_THAT((std::vector{needs.front().unit, needs.back().unit}),
              UnorderedElementsAre(first, second));
  EXPECT_NE(needs.front().response(), needs.back().response());
}

TEST_P(WithPlans, AUnitThatHasFilledOneNeedFillsNoOther) {
  const UnitIndex first = parked(kAmbulance, 3);
  const UnitIndex late = town.add_busy_unit(kAmbulance, at(200));
  town.add_call_with_needs({kCardiac, kCardiac}, at(0));
  const auto needs = outcomes();
  EXPECT_THAT((std::vector{needs.front().unit, needs.back().unit}),
              UnorderedElementsAre(first, late));
  for (Call& need : town.state.calls) need.attended_by = {"U1"};
  EXPECT_THAT(
      find_fault(town.system, town.state, {transport(first, 0), QueueOrder{CallIndex(1)}}, {}),
      Optional(HasSubstr("has filled another need")));
}

TEST_P(WithPlans, AFirstResponderStaysUntilTheAmbulanceIsThere) {
  parked(kEngine, 2);
  town.add_busy_unit(kAmbulance, at(4));
  town.add_call_with_needs({kFirstAid, kCardiac}, at(0));
  const auto needs = outcomes();
  EXPECT_GT(needs.front().dispatched, needs.back().reached + kMinute);
  EXPECT_EQ(needs.back().released, needs.front().reached);
}

TEST_P(WithPlans, EveryNeedOfANewCallMustHaveAnOrder) {
  const UnitIndex ambulance = parked(kAmbulance, 7);
  town.add_call_with_needs({kFirstAid, kCardiac}, at(0));
  EXPECT_THAT(find_fault(town.system, town.state, {transport(ambulance, 0)}, {}),
              Optional(HasSubstr("C1 has no order")));
}

}  // namespace
}  // namespace sortie::test
