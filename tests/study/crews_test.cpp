#include <gtest/gtest.h>

#include <cmath>

#include "rules/rule.hpp"
#include "study/price_summary.hpp"
#include "study/study.hpp"
#include "support/town.hpp"

namespace sortie::test {
namespace {

// Units meet a given list of urgent calls under `practice`, scored from 00:00 to 10:00.
class CrewFigures : public testing::Test {
 protected:
  void add_unit(double east_km, std::vector<Shift> shifts) {
    town_.add_unit(Town::kBls, town_.add_station(at(east_km)));
    town_.system.fleet.back().shifts = std::move(shifts);
  }
  void add_call(double minute, double east_km, double minutes_on_scene) {
    calls_.push_back(
        {kMinute * minute, Town::kUrgent, at(east_km), {.scene = kMinute * minutes_on_scene}});
  }
  void run() {
    StudyPlan plan{.setting = {.span = 10 * kHour}, .replications = 1};
    plan.contenders.add(
        {"practice", [](const System& system) { return make_rule(system, "practice", {}); }});
    plan.calls = [this](std::size_t) { return calls_; };
    results_ = run_study(town_.system, plan).results;
  }
  [[nodiscard]] double figure(std::string_view name) const {
    for (const FigureIndex index : results_.columns.indices()) {
      if (results_.columns[index].name() == name) return results_.runs.at(0).figures[index];
    }
    return kNoFigure;
  }

  Town town_;
  std::vector<FutureCall> calls_;
  StudyResults results_;
};

TEST_F(CrewFigures, OvertimeCountsForShiftsThatWereToEndInTheWindow) {
  add_unit(0, {{Seconds{}, 5 * kHour}, {5 * kHour, 10 * kHour}, {10 * kHour, 15 * kHour}});
  add_call(590, 10, 40);  // Home at 650, after the window has closed.
  run();
  EXPECT_EQ(figure("shifts"), 2);
  EXPECT_NEAR(figure("overtime_s"), 60 * 50 / 2.0, 0.01);
  EXPECT_EQ(figure("overtime_share"), 0.5);
}

TEST_F(CrewFigures, UtilisationAndCrewDaysCountTimeOnDuty) {
  add_unit(0, {{kHour, 2 * kHour}});
  add_unit(100, {});
  add_call(110, 10, 50);  // Busy for an hour, and home an hour late.
  run();
  const RunResult& result = results_.runs.at(0);
  EXPECT_NEAR(figure("units_on_duty"), 1.2, 1e-6);
  EXPECT_NEAR(result.utilisation, 1 / 12.0, 1e-6);
  EXPECT_NEAR(drive_per_crew_day(result, results_.setting), 600 / 0.5, 0.01);
}

TEST_F(CrewFigures, TheSpreadWeighsEachCrewByItsTime) {
  add_unit(0, {{Seconds{}, 2 * kHour}, {2 * kHour, 10 * kHour}});
  add_call(0, 5, 55);  // Half of the first shift, so the mean share is 0.1.
  run();
  EXPECT_NEAR(figure("workload_spread"), std::sqrt(0.2 * 0.4 * 0.4 + 0.8 * 0.1 * 0.1), 1e-6);
}

TEST_F(CrewFigures, ABreakIsInTimeLateOrInterrupted) {
  town_.system.call_types[Town::kUrgent].interrupts_break = true;
  const Shift shift{Seconds{}, 12 * kHour, Break{2 * kHour, 3 * kHour, 30 * kMinute}};
  for (const double east_km : {0, 100, 200, 300}) add_unit(east_km, {shift});
  add_call(110, 1, 90);   // The first is out for the whole window.
  add_call(130, 101, 5);  // The second has begun.
  run();
  EXPECT_EQ(figure("breaks"), 4);
  EXPECT_EQ(figure("breaks_in_window_share"), 0.75);
  EXPECT_EQ(figure("breaks_interrupted_share"), 0.25);
  EXPECT_EQ(figure("shifts"), 0);
  EXPECT_TRUE(std::isnan(figure("overtime_s")));
}

}  // namespace
}  // namespace sortie::test
