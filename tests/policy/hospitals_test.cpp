// Hospitals that divert, close or have a queue. Units drive 1 km a minute, and a handover usually
// takes 600 s.
#include <gtest/gtest.h>

#include "model/job.hpp"
#include "policy/factory.hpp"
#include "policy/order_check.hpp"
#include "sim/world.hpp"
#include "support/play_out.hpp"
#include "support/town.hpp"

namespace sortie::test {
namespace {

class Hospitals : public testing::Test {
 protected:
  void SetUp() override { town.state.hospitals.resize(town.system.hospitals.size()); }

  [[nodiscard]] std::optional<HospitalIndex> chosen(const std::string& policy = "") const {
    const PolicyOptions options{.policy = policy, .scenarios = 32, .threads = 1};
    const Decision decision = make_policy(town.system, options)->decide(town.state, {});
    EXPECT_EQ(find_fault(town.system, town.state, decision.orders), std::nullopt) << policy;
    return std::get<DispatchOrder>(decision.orders.at(0)).hospital;
  }

  Town town;
  HospitalIndex near = town.add_hospital(at(2));
  HospitalIndex middle = town.add_hospital(at(-6));
  HospitalIndex far = town.add_hospital(at(9));
  UnitIndex unit = town.add_unit(Town::kBls, town.add_station(at(0)));
  CallIndex call = town.add_call(Town::kUrgent, at(0));
};

TEST_F(Hospitals, OneOnDiversionIsPassedOverExceptByATypeThatIgnoresIt) {
  town.state.hospitals[near].status = HospitalStatus::kDiverting;
  for (const std::string& policy : policy_names()) EXPECT_EQ(chosen(policy), middle) << policy;
  EXPECT_NE(find_fault(town.system, town.state, {DispatchOrder{unit, call, near}}), std::nullopt);
  town.system.call_types[Town::kUrgent].ignores_diversion = true;
  for (const std::string& policy : policy_names()) EXPECT_EQ(chosen(policy), near) << policy;
  town.state.hospitals[near].status = HospitalStatus::kClosed;
  EXPECT_EQ(chosen(), middle);
}

TEST_F(Hospitals, TheNearestIsNamedIfNoneIsAccepting) {
  town.system.hospital_choices = 2;
  for (HospitalReport& report : town.state.hospitals) report.status = HospitalStatus::kClosed;
  for (const std::string& policy : policy_names()) EXPECT_EQ(chosen(policy), near) << policy;
}

TEST_F(Hospitals, AFartherOneIsChosenToAvoidAnHoursQueue) {
  town.system.hospital_choices = 2;
  town.state.hospitals[near].handover = kHour;
  EXPECT_EQ(chosen(), middle) << "even if no other call is expected";
  town.add_demand(at(1), Town::kUrgent, 1);
  for (const char* policy : {"", "arc", "rollout:practice"})
    EXPECT_EQ(chosen(policy), middle) << policy;
  town.state.hospitals[near].handover = 11 * kMinute;
  EXPECT_EQ(chosen(), near);
}

TEST_F(Hospitals, TheChoicesCountOnlyThoseThatAreAccepting) {
  town.system.hospital_choices = 2;
  town.state.hospitals[near].status = HospitalStatus::kClosed;
  town.state.hospitals[middle].handover = kHour;
  EXPECT_EQ(chosen(), far);
}

TEST_F(Hospitals, AQueueDelaysTheUnitsThatAreThereOrOnTheirWay) {
  Unit busy = town.state.units[town.add_busy_unit(Town::kBls, at(2), 20 * kMinute)];
  const auto minutes_left = [&] {
    return (expected_release(town.system, town.state, busy).time - town.state.now) / kMinute;
  };
  town.state.hospitals[near].handover = kHour;
  busy.status = UnitStatus::kAtHospital;
  EXPECT_NEAR(minutes_left(), 40, 1e-6);
  town.system.call_types[Town::kLow].handover = {};
  EXPECT_NEAR(minutes_left(), 40, 1e-6);
  busy.status = UnitStatus::kToHospital;
  EXPECT_NEAR(minutes_left(), 60, 1e-6);
  town.state.hospitals[near].status = HospitalStatus::kClosed;
  EXPECT_NEAR(minutes_left(), 7, 1e-3);
}

TEST_F(Hospitals, InASimulationHandoversGrowWithTheQueueUntilItDiverts) {
  town.system.hospitals[near].queue = {.bays = 1, .extra = Seconds(900), .divert_at = 3};
  for (int i = 0; i < 3; ++i) town.add_unit(Town::kBls, StationIndex(0));
  const Seconds start = town.state.now;
  std::vector<FutureCall> calls;
  // The first two reach the hospital at the same moment, and the third a minute later.
  for (const double second : {0, 0, 60, 900}) {
    calls.push_back({start + Seconds(second),
                     Town::kLow,
                     at(0),
                     {.scene = Seconds(600), .handover = Seconds(600)}});
  }
  const auto outcomes = play_out(town.system, fleet_at_home(town.system, start),
                                 scenario_of(town.system, calls, start + kHour),
                                 *make_policy(town.system, {.policy = "practice"}));
  const std::vector<double> expected{720 + 600, 720 + 1500, 780 + 2400, 900 + 600 + 360 + 600};
  ASSERT_EQ(outcomes.size(), expected.size());
  for (const CallNumber number : outcomes.indices()) {
    EXPECT_NEAR((outcomes[number].released - start).value(), expected[number.value()], 0.1)
        << number.value();
  }
}

}  // namespace
}  // namespace sortie::test
