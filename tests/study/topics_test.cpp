#include "study/topics.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <map>
#include <set>

#include "rules/rule.hpp"
#include "study/study.hpp"
#include "support/town.hpp"

namespace sortie::test {
namespace {

// Units at 0 km meet a given list of calls under `practice`, scored for the first two hours.
class Topics : public testing::Test {
 protected:
  void add_units(std::size_t count) {
    const StationIndex station = town_.add_station(at(0));
    for (std::size_t i = 0; i < count; ++i) town_.add_unit(Town::kBls, station);
  }
  FutureCall& add_call(double minute, CallTypeIndex type, double east_km) {
    const Draws draws{.scene = 10 * kMinute,
                      .handover = 10 * kMinute,
                      .transported = !town_.system.hospitals.empty()};
    return calls_.emplace_back(FutureCall{kMinute * minute, type, at(east_km), draws});
  }
  // Two needs of type kLow.
  void add_call_with_plan(double minute, double east_km) {
    town_.system.call_types[Town::kLowAls].needs = {Town::kLow, Town::kLow};
    for (const bool is_further : {false, true}) {
      FutureCall& need = add_call(minute, Town::kLow, east_km);
      need.plan = Town::kLowAls;
      need.is_further_need = is_further;
    }
  }
  std::map<std::string, double> figures() {
    StudyPlan plan{.setting = {.span = 2 * kHour}, .replications = 1};
    plan.contenders.add(
        {"practice", [](const System& system) { return make_rule(system, "practice", {}); }});
    plan.calls = [this](std::size_t) { return calls_; };
    const StudyResults results = run_study(town_.system, plan).results;
    std::map<std::string, double> named;
    for (const FigureIndex index : results.columns.indices())
      named[results.columns[index].name()] = results.runs.at(0).figures[index];
    return named;
  }

  Town town_;
  std::vector<FutureCall> calls_;
};

TEST_F(Topics, APlainSystemHasNone) {
  add_units(1);
  add_call(0, Town::kLow, 1);
  EXPECT_TRUE(figures().empty());
}

TEST_F(Topics, AWholeCallIsTimedToItsFirstAndItsLastUnit) {
  add_units(2);
  add_call(0, Town::kLow, 2);  // Clears at minute 12.
  add_call_with_plan(1, 5);    // Reached at 6, and from that scene at 15.
  const auto named = figures();
  EXPECT_EQ(named.at("whole_calls"), 2);
  EXPECT_EQ(named.at("needs_per_call"), 1.5);
  EXPECT_NEAR(named.at("first_unit_s"), 60 * (2 + 5) / 2.0, 0.01);
  EXPECT_NEAR(named.at("last_unit_s"), 60 * (2 + 14) / 2.0, 0.01);
}

TEST_F(Topics, ADiversionIsSetAgainstWholeCalls) {
  town_.system.diversion.emplace();
  add_units(2);
  add_call_with_plan(0, 20);
  add_call(5, Town::kUrgent, 6);
  const auto named = figures();
  EXPECT_EQ(named.at("diversions"), 1);
  EXPECT_EQ(named.at("diversions_per_call"), 0.5);
  EXPECT_EQ(named.at("swaps"), 0);
}

TEST_F(Topics, AHospitalsFiguresFollowItsQueue) {
  add_units(3);
  const HospitalIndex near = town_.add_hospital(at(3));
  const HospitalIndex far = town_.add_hospital(at(9));
  town_.system.hospitals[near].id = "near";
  town_.system.hospitals[far].id = "far";
  town_.system.hospitals[near].queue = {.extra = 20 * kMinute, .divert_at = 2};
  add_call(0, Town::kLow, 1);   // At the hospital from minute 13 to 23.
  add_call(4, Town::kLow, 1);   // From 17 to 47.
  add_call(20, Town::kLow, 1);  // Finds it on diversion.
  const auto named = figures();
  EXPECT_EQ(named.at("patients:near"), 2);
  EXPECT_NEAR(named.at("handover_s:near"), 60 * (10 + 30) / 2.0, 0.01);
  EXPECT_NEAR(named.at("handover_s"), 60 * (10 + 30 + 10) / 3.0, 0.01);
  EXPECT_NEAR(named.at("transport_s"), 60 * (2 + 2 + 8) / 3.0, 0.01);
  EXPECT_NEAR(named.at("diverting_share"), 6 / 120.0, 1e-6);
  EXPECT_TRUE(std::isnan(named.at("diverting_share:far")));
}

TEST(FigureColumns, AreFoundByNamesThatNoTwoShare) {
  std::set<std::string_view> names;
  for (const Topic& topic : topics()) {
    for (const TopicFigure& figure : topic.figures) EXPECT_TRUE(names.insert(figure.name).second);
  }
  EXPECT_EQ(find_figure_column("patients:St: Mary").value().hospital, "St: Mary");
  for (const char* name : {"swaps:H1", "patients:", "calls", ""})
    EXPECT_FALSE(find_figure_column(name)) << name;
}

TEST(Replay, LeavesOutATripThatWasCalledOffDuringTurnout) {
  Town town;
  const UnitIndex unit = town.add_unit(Town::kBls, town.add_station(at(0)));
  const std::vector<Leg> legs{
      {{UnitStatus::kToScene, Seconds(130), Seconds(430), at(0), at(5)}, unit},
      {{UnitStatus::kAtStation, Seconds(90), Seconds::infinite(), at(0), at(0)}, unit}};
  const Replay replay = cut_replay(town.system, {.start = Seconds(100)}, {}, legs, 10);
  ASSERT_EQ(replay.legs.size(), 1U);
  EXPECT_EQ(replay.legs[0].status, UnitStatus::kAtStation);
}

}  // namespace
}  // namespace sortie::test
