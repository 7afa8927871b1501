#include <gmock/gmock.h>

#include <cmath>
#include <map>

#include "rules/rule.hpp"
#include "sim/simulation.hpp"
#include "sim/world.hpp"
#include "support/town.hpp"

namespace sortie::test {
namespace {

using testing::ElementsAre;
using testing::Pair;

// Units whose home is at 0 km, under `practice`. Times are minutes since Monday 00:00.
class Roster : public testing::Test {
 protected:
  static Shift shift(double from, double to) { return {kMinute * from, kMinute * to}; }
  static int minute(Seconds moment) { return static_cast<int>(std::lround(moment / kMinute)); }

  void add_unit(std::vector<Shift> shifts) {
    town_.add_unit(Town::kBls, home_);
    town_.system.fleet.back().shifts = std::move(shifts);
  }
  // It is urgent, so a crew takes it even in its last minutes.
  void add_call(double received, double east_km, double on_scene) {
    scenario_.arrivals.push_back(
        {kMinute * received, Town::kUrgent, at(east_km), {.scene = kMinute * on_scene}});
  }
  void play(double from, double until) {
    scenario_.units.resize(town_.system.fleet.size());
    const auto rule = make_rule(town_.system, "practice", {});
    const State& state = simulation_.emplace(town_.system).state();
    simulation_->start(fleet_at_home(town_.system, kMinute * from), scenario_);
    while (simulation_->advance(kMinute * until)) {
      available_[minute(state.now)] = std::ranges::count_if(state.units, &Unit::is_available);
      simulation_->apply(rule->decide(state, {}));
    }
  }
  [[nodiscard]] const std::vector<ShiftOutcome>& shifts() const {
    return simulation_.value().shifts().outcomes();
  }
  // When each crew that has gone off duty came on, and when it went.
  [[nodiscard]] std::vector<std::pair<int, int>> worked() const {
    std::vector<std::pair<int, int>> spans;
    for (const ShiftOutcome& one : shifts()) {
      if (one.ended) spans.emplace_back(minute(one.began), minute(*one.ended));
    }
    return spans;
  }
  [[nodiscard]] int reached(std::size_t call) const {
    return minute(simulation_.value().outcomes()[CallNumber(call)].reached);
  }

  Town town_;
  StationIndex home_ = town_.add_station(at(0));
  Scenario scenario_;
  std::optional<Simulation> simulation_;
  std::map<int, std::ptrdiff_t> available_;  // At each event.
};

constexpr double kDayMinutes = 1440;
constexpr int kWeekMinutes = 10'080;

TEST_F(Roster, TheNextCrewStartsOnlyWhenTheLastIsHome) {
  add_unit({shift(0, 120), shift(120, 240)});
  add_call(110, 10, 20);  // Clears at 140, and is home at 150.
  add_call(125, 10, 5);   // At the same place, but the late crew may not take it.
  play(0, 240);
  EXPECT_THAT(worked(), ElementsAre(Pair(0, 150), Pair(150, 240)));
  EXPECT_EQ(minute(shifts()[0].overtime()), 30);
  EXPECT_EQ(reached(1), 160);
}

TEST_F(Roster, ACallInAGapWaitsForTheNextShift) {
  add_unit({shift(0, 60), shift(3 * kDayMinutes, 3 * kDayMinutes + 60)});
  add_call(60, 4, 5);
  play(0, 100);
  EXPECT_EQ(worked().at(0), std::pair(0, 60));
  EXPECT_EQ(reached(0), 3 * kDayMinutes + 4);
}

TEST_F(Roster, AShiftThatOvertimeSwallowsIsNotWorked) {
  add_unit({shift(0, 60), shift(60, 90), shift(200, 300)});
  add_call(50, 10, 50);
  play(0, 300);
  EXPECT_THAT(worked(), ElementsAre(Pair(0, 120), Pair(200, 300)));
}

TEST_F(Roster, SundayNightsShiftRunsIntoMondayOfEveryWeek) {
  add_unit({shift(kWeekMinutes - 120, kWeekMinutes + 360)});
  add_call(kWeekMinutes + 1, 3, 5);
  play(0, kWeekMinutes + 400);
  EXPECT_THAT(worked(), ElementsAre(Pair(0, 360), Pair(kWeekMinutes - 120, kWeekMinutes + 360)));
  EXPECT_EQ(reached(0), kWeekMinutes + 4);
}

TEST_F(Roster, TheFleetVariesThroughTheDayAndTheWeek) {
  add_unit({});
  add_unit({shift(420, 1140), shift(kDayMinutes + 420, kDayMinutes + 1140)});
  add_unit({shift(1080, kDayMinutes + 120)});
  play(0, kDayMinutes + 1140);
  EXPECT_THAT(available_, ElementsAre(Pair(0, 1), Pair(420, 2), Pair(1080, 3), Pair(1140, 2),
                                      Pair(1560, 1), Pair(1860, 2), Pair(2580, 1)));
}

TEST_F(Roster, ACallThatMayNotInterruptABreakWaitsForItsEnd) {
  add_unit({{Seconds{}, 8 * kHour, Break{kHour, 2 * kHour, 30 * kMinute}}});
  add_call(70, 2, 5);
  play(0, 480);
  EXPECT_EQ(minute(shifts()[0].break_began.value()), 60);
  EXPECT_FALSE(shifts()[0].was_break_interrupted);
  EXPECT_EQ(reached(0), 92);
}

TEST_F(Roster, TheRestOfAnInterruptedBreakIsTakenLater) {
  town_.system.call_types[Town::kUrgent].interrupts_break = true;
  add_unit({{Seconds{}, 8 * kHour, Break{kHour, 2 * kHour, 30 * kMinute}}});
  add_call(70, 2, 5);  // Back at 79, with 20 minutes owed.
  play(0, 480);
  EXPECT_EQ(reached(0), 72);
  EXPECT_TRUE(shifts()[0].was_break_interrupted);
  EXPECT_TRUE(available_.contains(99));
}

TEST_F(Roster, ABreakBeginsOnTimeThoughNoCallComesForDays) {
  const Shift whole_day{Seconds{}, kDay, Break{kHour, 2 * kHour, 30 * kMinute}};
  add_unit({whole_day, whole_day.later_by(kDay), whole_day.later_by(2 * kDay)});
  play(0, 3 * kDayMinutes);
  ASSERT_EQ(shifts().size(), 3U);
  for (const ShiftOutcome& one : shifts())
    EXPECT_EQ(minute(one.break_began.value_or(Seconds{}) - one.began), 60);
}

}  // namespace
}  // namespace sortie::test
