#include "sortie/dispatcher.hpp"

#include <gmock/gmock.h>

#include <cmath>
#include <tuple>

#include "support/paths.hpp"

namespace sortie::api {
namespace {

// U2 is 0.01 degrees of latitude from the call: 1.112 km at an expected 30 km/h.
constexpr std::string_view kOneCall = R"({
  "time": "2026-03-06T19:30:00", "event": {"kind": "call", "call": "C1"},
  "units": [{"id": "U1", "type": "BLS", "status": "asleep"},
            {"id": "U2", "type": "ALS", "status": "to_station", "station": "S1",
             "lat": 38.01, "lon": -40}],
  "calls": [{"id": "C1", "type": "D", "lat": 38, "lon": -40}]})";

System demo_system() { return System::load(test::source_path("fixtures/demo/system.json")); }

TEST(Dispatcher, GivesTypedOrdersAndJson) {
  // The system is a temporary, which the dispatcher must keep alive.
  Dispatcher dispatcher(demo_system(), {.scenarios = 4, .deadline = std::nullopt});
  const Decision decision = dispatcher.decide(kOneCall);
  ASSERT_EQ(decision.orders.size(), 1U);
  EXPECT_EQ(decision.orders[0].action, Action::kDispatch);
  EXPECT_EQ(decision.orders[0].unit, "U2");
  EXPECT_EQ(decision.orders[0].call, "C1");
  EXPECT_NEAR(decision.orders[0].eta_s.value(), 133.4, 0.1);
  EXPECT_EQ(decision.status, DecisionStatus::kComplete);
  ASSERT_EQ(decision.alternatives.size(), 1U);
  EXPECT_EQ(decision.alternatives[0].order.unit, "U2");
  EXPECT_GE(decision.alternatives[0].cost, 4 * 133.3);
  EXPECT_EQ(decision.scenarios, 4U);
  EXPECT_THAT(decision.warnings, testing::ElementsAre(testing::HasSubstr("U1")));
  EXPECT_THAT(decision.json, testing::HasSubstr(decision.reason));
}

TEST(Dispatcher, AccountsForEachOrderAndEachCallLeftWaiting) {
  Dispatcher dispatcher(demo_system(), {.policy = "closest"});
  const Decision decision = dispatcher.decide(R"({
    "time": "2026-03-06T19:30:00", "event": {"kind": "call", "call": "C1"},
    "units": [{"id": "U1", "type": "ALS", "status": "on_scene", "since": "2026-03-06T19:25:00",
               "lat": 38.01, "lon": -40, "job": {"type": "D", "lat": 38.01, "lon": -40}}],
    "calls": [{"id": "C1", "type": "D", "lat": 38, "lon": -40}]})");
  ASSERT_EQ(decision.waiting.size(), 1U);
  const WaitingCall& waiting = decision.waiting[0];
  EXPECT_EQ(waiting.call, "C1");
  EXPECT_TRUE(waiting.urgent);
  EXPECT_EQ(waiting.cause, WaitCause::kNoneFree);
  EXPECT_EQ(waiting.unit, "U1");
  EXPECT_GT(waiting.eta_s.value(), 900);
  EXPECT_EQ(waiting.misses_target, true);
  EXPECT_THAT(decision.reasons, testing::ElementsAre(waiting.reason));
}

TEST(Dispatcher, StaysUsableAfterABadStateAndAMove) {
  Dispatcher first(demo_system(), {.policy = "closest"});
  EXPECT_THROW(std::ignore = first.decide("{}"), InputError);
  Dispatcher second = std::move(first);
  EXPECT_EQ(second.decide(kOneCall).orders.at(0).unit, "U2");
}

TEST(Dispatcher, RefusesUnusableOptions) {
  const System system = demo_system();
  EXPECT_THROW(Dispatcher(system, {.policy = "oracle"}), InputError);
  EXPECT_THROW(Dispatcher(system, {.scenarios = 0}), InputError);
  EXPECT_THROW(Dispatcher(system, {.horizon_s = -1}), InputError);
  EXPECT_THROW(Dispatcher(system, {.threads = SIZE_MAX}), InputError);
  EXPECT_THROW(Dispatcher(system, {.deadline = std::chrono::milliseconds::max()}), InputError);
  EXPECT_THROW(Dispatcher(system, {.deadline = std::chrono::milliseconds(-1)}), InputError);
  EXPECT_THROW(Dispatcher(system, {.threshold_s = 0}), InputError);
  EXPECT_THROW(Dispatcher(system, {.busy_fraction = 1}), InputError);
  EXPECT_THROW(Dispatcher(system, {.urgent_weight = -1}), InputError);
  EXPECT_THROW(Dispatcher(system, {.turn_s = std::nan("")}), InputError);
}

TEST(Dispatcher, SendsAFreeUnitWhereTheStationRuleSays) {
  // U2 is based at S2, and has cleared at the door of S1.
  constexpr std::string_view kFreeUnit = R"({
    "time": "2026-03-06T19:30:00", "event": {"kind": "unit_free", "unit": "U2"}, "calls": [],
    "units": [{"id": "U2", "type": "ALS", "status": "free", "lat": 38.006, "lon": -39.905}]})";
  const System system = demo_system();
  const auto station = [&](StationRule rule) {
    Dispatcher dispatcher(system, {.policy = "closest", .station_rule = rule});
    return dispatcher.decide(kFreeUnit).orders.at(0).station;
  };
  EXPECT_EQ(station(StationRule::kNearest), "S1");
  EXPECT_EQ(station(StationRule::kHome), "S2");
}

TEST(System, StaysWholeWhenMovedFrom) {
  std::vector<System> systems{demo_system()};
  const std::vector<System> taken(std::move_iterator(systems.begin()),
                                  std::move_iterator(systems.end()));
  EXPECT_EQ(systems.front().name(), taken.front().name());
}

}  // namespace
}  // namespace sortie::api
