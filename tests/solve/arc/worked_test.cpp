#include <gtest/gtest.h>

#include <chrono>
#include <cmath>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "solve/arc/instance.hpp"
#include "solve/stage/horizon.hpp"
#include "sortie/error.hpp"

namespace sortie::test {
namespace {

// Units drive 1 km a minute. A job takes 600 s on scene, and 600 s at a hospital if there is one.
class ArcWorked : public testing::Test {
 protected:
  static constexpr double kMapError = 0.05;

  Town& town() { return instance_.town; }
  ArcInstance& instance() { return instance_; }

  void add_future_call(double after_s, CallTypeIndex type, const Location& location) {
    future_.push_back({town().state.now + Seconds(after_s), type, location, {}});
  }

  void ask(std::vector<Order> alternatives) {
    instance_.question.alternatives = std::move(alternatives);
    const RandomStream stream(1, Purpose::kTest);
    instance_.scenario = draw_scenario(town().system, town().state, 2 * kHour, stream);
    for (FutureCall call : future_) {
      call.draws = draw_job(town().system, call.type, stream);
      instance_.scenario.arrivals.push_back(call);
    }
  }

  // The second-stage cost of each alternative.
  std::vector<double> costs(std::vector<Order> alternatives) {
    ask(std::move(alternatives));
    const auto problem = instance_.pose();
    std::vector<double> result(problem->bound({}).size());
    for (std::size_t i = 0; i < result.size(); ++i) result[i] = problem->solve(i, {}).value();
    return result;
  }

  double unserved_cost(CallTypeIndex type, const Location& scene, double after_s) {
    const HorizonEnd horizon(town().system, town().state, instance_.scenario);
    return horizon.unserved_cost(type, scene, town().state.now + Seconds(after_s)).value();
  }

 private:
  ArcInstance instance_;
  std::vector<FutureCall> future_;
};

TEST_F(ArcWorked, AUnitIsDivertedFromWhereItIsWhenTheCallComes) {
  const StationIndex east = town().add_station(at(20));
  const StationIndex west = town().add_station(at(-2));
  const UnitIndex unit = town().add_free_unit(Town::kBls, at(0));
  add_future_call(480, Town::kLow, at(8, 3));
  const auto cost = costs({StationOrder{unit, east}, StationOrder{unit, west}});
  EXPECT_NEAR(cost[0], 3 * 60, kMapError);
  EXPECT_NEAR(cost[1], std::hypot(10, 3) * 60, kMapError);
}

TEST_F(ArcWorked, AFurtherHospitalLeavesTheUnitNearerItsNextCall) {
  town().add_station(at(0));
  const HospitalIndex west = town().add_hospital(at(-4));
  const HospitalIndex east = town().add_hospital(at(5));
  town().system.hospital_choices = 2;
  const UnitIndex unit = town().add_unit(Town::kBls, StationIndex(0));
  const CallIndex call = town().add_call(Town::kLow, at(0));
  add_future_call(100, Town::kUrgent, at(6));
  const auto cost = costs({DispatchOrder{unit, call, west}, DispatchOrder{unit, call, east}});
  EXPECT_NEAR(cost[0], 4 * (1200 + 240 - 100 + 600), kMapError);
  EXPECT_NEAR(cost[1], 4 * (1200 + 300 - 100 + 60), kMapError);
}

TEST_F(ArcWorked, TheSecondStageChoosesHospitalsToo) {
  const StationIndex station = town().add_station(at(0));
  town().add_hospital(at(-4));
  town().add_hospital(at(5));
  const UnitIndex unit = town().add_free_unit(Town::kBls, at(0));
  add_future_call(310, Town::kUrgent, at(0));
  add_future_call(1700, Town::kLow, at(6));
  // Either way the first job ends at 1800 s, to the nearest period.
  EXPECT_NEAR(costs({StationOrder{unit, station}})[0], 100 + 600, kMapError);
  town().system.hospital_choices = 2;
  EXPECT_NEAR(costs({StationOrder{unit, station}})[0], 100 + 60, kMapError);
}

TEST_F(ArcWorked, WithNoTransportAUnitComesFreeAtTheScene) {
  const StationIndex station = town().add_station(at(0));
  const UnitIndex unit = town().add_free_unit(Town::kBls, at(0));
  add_future_call(10, Town::kUrgent, at(9));
  add_future_call(1000, Town::kLow, at(10));
  // The first job ends at 1150 s, which rounds to 1200 s.
  EXPECT_NEAR(costs({StationOrder{unit, station}})[0], 4 * 540 + 200 + 60, kMapError);
}

TEST_F(ArcWorked, AFullStationSendsAUnitElsewhere) {
  const StationIndex near = town().add_station(at(10));
  town().add_station(at(0));
  town().add_unit(Town::kAls, near);
  town().add_busy_unit(Town::kBls, at(0));
  const UnitIndex unit = town().add_free_unit(Town::kAls, at(0));
  add_future_call(3000, Town::kLow, at(10));
  const StationOrder stay{unit, StationIndex(1)};
  EXPECT_NEAR(costs({stay})[0], 0, kMapError);
  town().system.stations[near].capacity = 1;
  EXPECT_NEAR(costs({stay})[0], 600, kMapError);
}

TEST_F(ArcWorked, AStationOverItsCapacityKeepsItsUnitsAndTakesNoMore) {
  const StationIndex station = town().add_station(at(0), 1);
  town().add_unit(Town::kAls, station);
  town().add_unit(Town::kAls, station);
  town().add_busy_unit(Town::kBls, at(0));
  const CallIndex call = town().add_call(Town::kLow, at(0));
  add_future_call(6000, Town::kLow, at(0));
  // The BLS unit takes the waiting call and then has nowhere to go, so an ALS unit takes the next.
  EXPECT_NEAR(costs({QueueOrder{call}})[0], 600 + 3600, kMapError);
}

TEST_F(ArcWorked, AHeldCallWaitsForAUnitToFinishAJob) {
  const StationIndex station = town().add_station(at(0));
  const UnitIndex idle = town().add_unit(Town::kBls, station);
  town().add_busy_unit(Town::kBls, at(3), Seconds(200));
  const CallIndex call = town().add_call(Town::kUrgent, at(1));
  const auto cost = costs({QueueOrder{call}, DispatchOrder{idle, call, std::nullopt}});
  EXPECT_NEAR(cost[0], 4 * (400 + 120), kMapError);
  EXPECT_NEAR(cost[1], 0, kMapError);
}

TEST_F(ArcWorked, AHeldCallIsUnservedIfNoUnitFinishesAJob) {
  town().add_unit(Town::kBls, town().add_station(at(0)));
  const CallIndex call = town().add_call(Town::kUrgent, at(1));
  const double cost = costs({QueueOrder{call}})[0];
  EXPECT_NEAR(cost, unserved_cost(Town::kUrgent, at(1), 0), kMapError);
}

TEST_F(ArcWorked, AnOpenCallIsTakenAtOnceButNotByTheUnitSentToAStation) {
  const StationIndex station = town().add_station(at(5));
  town().add_unit(Town::kBls, station);
  const UnitIndex unit = town().add_free_unit(Town::kBls, at(0));
  instance().question.open_calls = {town().add_call(Town::kLow, at(0), Seconds(50))};
  EXPECT_NEAR(costs({StationOrder{unit, station}})[0], 50 + 300, kMapError);
}

TEST_F(ArcWorked, AFreeUnitThatNoAlternativeNamesStaysWhereItStands) {
  town().add_station(at(10));
  town().add_free_unit(Town::kBls, at(0));
  const CallIndex call = town().add_call(Town::kLow, at(10), Seconds(1));
  add_future_call(1190, Town::kUrgent, at(10));
  // It reaches the urgent call at 1790 s, and is free for the held one at 2400 s.
  EXPECT_NEAR(costs({QueueOrder{call}})[0], 4 * 600 + 2401, kMapError);
}

TEST_F(ArcWorked, WithNoUnitsEveryCallIsUnserved) {
  town().add_station(at(0));
  const CallIndex call = town().add_call(Town::kLow, at(1));
  add_future_call(100, Town::kUrgent, at(2));
  const double cost = costs({QueueOrder{call}})[0];
  EXPECT_NEAR(cost, unserved_cost(Town::kLow, at(1), 0) + unserved_cost(Town::kUrgent, at(2), 100),
              kMapError);
}

TEST_F(ArcWorked, TooLargeAModelIsRefused) {
  town().add_unit(Town::kBls, town().add_station(at(0)));
  const CallIndex call = town().add_call(Town::kLow, at(1));
  for (int i = 0; i < 1000; ++i) add_future_call(i + 1, Town::kLow, at(2));
  ask({QueueOrder{call}});
  EXPECT_THROW((void)instance().pose(), InputError);
  EXPECT_THROW((void)instance().pose(Deadline::after(std::chrono::hours(1))), TooLarge);
}

TEST(ArcDeadline, StopsBuildingAndSolving) {
  const ArcInstance instance = random_arc_instance(1);
  const Deadline passed = Deadline::after(std::chrono::seconds(-1));
  EXPECT_THROW((void)instance.pose(passed), DeadlineExpired);
  EXPECT_THROW(instance.pose()->bound(passed), DeadlineExpired);
}

TEST(ArcFullProgram, IsWithheldPastTheColumnLimit) {
  const ArcInstance instance = random_arc_instance(1);
  const auto problem = instance.pose();
  const std::size_t columns =
      problem->full_program(0, 1'000'000).value_or(lp::Problem{}).column_count();
  ASSERT_GT(columns, 0U);
  EXPECT_TRUE(problem->full_program(0, columns));
  EXPECT_FALSE(problem->full_program(0, columns - 1));
}

}  // namespace
}  // namespace sortie::test
