#include <gtest/gtest.h>

#include "formats/samples.hpp"
#include "sortie/dispatcher.hpp"
#include "sortie/simulate.hpp"

namespace sortie::api {
namespace {

System rostered_system() {
  const test::SystemFiles files(
      test::replaced(test::kSystemText, R"("home": "Hill")",
                     R"("home": "Hill", "shifts": [{"from": "06:00", "to": "12:00",
                        "break": {"from": "08:00", "until": "10:00", "duration_s": 900}}])"),
      "Z1,low,*,07:00,08:00,0.5\n");
  return System::load(files.path());
}

TEST(Crews, ABreakNamesOnlyItsUnitAndIsReviewedAsItEnds) {
  const Decision decision = Dispatcher(rostered_system(), {.policy = "practice"}).decide(R"({
      "time": "2026-03-06T09:30", "event": {"kind": "review"},
      "units": [{"id": "U1", "status": "at_station", "station": "Hill", "break":
        {"from": "2026-03-06T08:00", "until": "2026-03-06T10:00", "duration_s": 900}}]})");
  ASSERT_EQ(decision.orders.size(), 1U);
  const Order& order = decision.orders[0];
  EXPECT_EQ(order.action, Action::kBreak);
  EXPECT_EQ(order.unit, "U1");
  EXPECT_EQ(order.call + order.station + order.hospital, "");
  EXPECT_FALSE(order.eta_s);
  EXPECT_EQ(decision.review_in_s, 900);
}

TEST(Crews, AStudyHasTheFiguresOfItsRoster) {
  const SimulationResult study = simulate(
      rostered_system(), {.policies = {{.options = {.policy = "practice"}}}, .replications = 2});
  const auto& figures = study.results.at(0).figures;
  EXPECT_EQ(figures.at("shifts"), 2);
  EXPECT_EQ(figures.at("breaks"), 2);
  EXPECT_EQ(figures.at("units_on_duty"), 0.25);
}

}  // namespace
}  // namespace sortie::api
