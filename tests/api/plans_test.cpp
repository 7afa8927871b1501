#include <gmock/gmock.h>

#include "formats/samples.hpp"
#include "sortie/dispatcher.hpp"
#include "sortie/simulate.hpp"

namespace sortie::api {
namespace {

// It allows diversion, and a call of type `crash` needs two units of type `high`.
System planned_system() {
  const test::SystemFiles files(
      test::replaced(
          test::kSystemText, R"("call_types": [)",
          R"("diversion": {}, "call_types": [{"id": "crash", "needs": ["high", "high"]},)"),
      "Z1,low,*,00:00,24:00,0.5\n");
  return System::load(files.path());
}

// U1 is on its way north to C0.
Decision decide_with(std::string_view other_units, std::string_view rest) {
  return Dispatcher(planned_system(), {.policy = "practice"})
      .decide(std::string(R"({"time": "2026-03-06T18:00", "units": [
        {"id": "U1", "status": "to_scene", "lat": 45, "lon": 10, "since": "2026-03-06T17:58", "job":
          {"type": "low", "lat": 45.1, "lon": 10, "call": "C0", "received": "2026-03-06T17:57"}})")
                  .append(other_units)
                  .append("], ")
                  .append(rest));
}

TEST(Plans, ADiversionNamesTheNeedAndTheCallThatItLeaves) {
  const Decision decision = decide_with("", R"("event": {"kind": "call", "call": "C1"},
      "calls": [{"id": "C1", "type": "crash", "lat": 45.01, "lon": 10}]})");
  const Order& order = decision.orders.at(0);
  EXPECT_THAT((std::vector{order.unit, order.call, order.need, order.from_call, order.replaces}),
              testing::ElementsAre("U1", "C1", "high", "C0", ""));
  ASSERT_EQ(decision.waiting.size(), 2U);
  EXPECT_EQ(decision.waiting[0].need, "high");
  EXPECT_EQ(decision.waiting[1].call, "C0");
  EXPECT_EQ(decision.waiting[1].need, "");
}

TEST(Plans, ASwapNamesTheUnitThatItFrees) {
  const Decision decision =
      decide_with(R"(, {"id": "U2", "type": "ALS", "status": "free", "lat": 45.1, "lon": 10})",
                  R"("event": {"kind": "unit_free", "unit": "U2"}})");
  const Order& order = decision.orders.at(0);
  EXPECT_THAT((std::vector{order.unit, order.call, order.need, order.from_call, order.replaces}),
              testing::ElementsAre("U2", "C0", "", "", "U1"));
}

TEST(Plans, AStudyHasTheFiguresOfItsSystem) {
  const SimulationResult study = simulate(
      planned_system(), {.policies = {{.options = {.policy = "practice"}}}, .replications = 2});
  const PolicyResult& result = study.results.at(0);
  EXPECT_TRUE(study.calls_are_needs);
  EXPECT_EQ(result.figures.at("whole_calls"), static_cast<double>(result.calls));
  EXPECT_EQ(result.figures.at("diversions_per_call"), 0);
  EXPECT_FALSE(result.figures.contains("patients"));
}

}  // namespace
}  // namespace sortie::api
