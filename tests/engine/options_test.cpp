#include "engine/options.hpp"

#include <gmock/gmock.h>

namespace sortie::engine {
namespace {

using testing::StartsWith;
using testing::ThrowsMessage;

Options from_flags(std::string_view json) { return options_from_flags(parse_json(json, "flags")); }

TEST(Options, FlagsAndLibraryFieldsMeanTheSame) {
  const Options flags = from_flags(R"({
    "policy": "arc", "preset": "paper", "scenarios": "7", "horizon": "900.5", "step": "600",
    "integer": true, "exhaustive": true, "move-ups": true, "move-up-cost": "30",
    "demand-scale": "0.30000000000000004", "seed": "18446744073709551615", "threads": "3",
    "deadline-ms": "50", "station-rule": "preparedness", "threshold": "480",
    "busy-fraction": "1e-7", "urgent-weight": "2", "turn": "2700"})");
  const Options fields = options_from_library({.policy = "arc",
                                               .paper_preset = true,
                                               .scenarios = 7,
                                               .horizon_s = 900.5,
                                               .step_s = 600,
                                               .integer = true,
                                               .exhaustive = true,
                                               .move_ups = true,
                                               .move_up_cost_s = 30,
                                               .demand_scale = 0.1 + 0.2,
                                               .seed = UINT64_MAX,
                                               .threads = 3,
                                               .deadline = std::chrono::milliseconds(50),
                                               .station_rule = api::StationRule::kPreparedness,
                                               .threshold_s = 480,
                                               .busy_fraction = 1e-7,
                                               .urgent_weight = 2,
                                               .turn_s = 2700});
  for (const Options& options : {flags, fields}) {
    EXPECT_EQ(options.policy, "arc");
    EXPECT_TRUE(options.paper_preset && options.integer && options.exhaustive);
    EXPECT_EQ(options.scenarios, 7U);
    EXPECT_EQ(options.horizon, Seconds(900.5));
    EXPECT_EQ(options.step, Seconds(600));
    EXPECT_EQ(options.move_up_cost, Cost(30));
    EXPECT_EQ(options.demand_scale, 0.1 + 0.2);
    EXPECT_EQ(options.seed, UINT64_MAX);
    EXPECT_EQ(options.threads, 3U);
    EXPECT_EQ(options.deadline, std::chrono::milliseconds(50));
    EXPECT_EQ(options.rules.station_rule, StationRule::kPreparedness);
    EXPECT_EQ(options.rules.threshold, Seconds(480));
    EXPECT_EQ(options.rules.busy_fraction, 1e-7);
    EXPECT_EQ(options.rules.urgent_weight, 2);
    EXPECT_EQ(options.rules.turn, Seconds(2700));
  }
}

TEST(Options, AMoveUpCostAloneAllowsNoMoveUps) {
  EXPECT_FALSE(from_flags(R"({"move-up-cost": "30"})").move_up_cost);
  EXPECT_FALSE(options_from_library({}).move_up_cost);
  EXPECT_EQ(from_flags(R"({"move-ups": true})").move_up_cost, Cost(api::kDefaultMoveUpCost));
}

TEST(Options, ARefusalNamesTheFlagOrTheField) {
  EXPECT_THAT([] { from_flags(R"({"horizon": "604800"})"); },
              ThrowsMessage<InputError>(StartsWith("--horizon: ")));
  EXPECT_THAT([] { options_from_library({.horizon_s = 604800}); },
              ThrowsMessage<InputError>(StartsWith("horizon_s: ")));
  EXPECT_THAT([] { options_from_library({.station_rule = api::StationRule{200}}); },
              ThrowsMessage<InputError>(StartsWith("station_rule: ")));
  EXPECT_THROW(from_flags(R"({"colour": "red"})"), InputError);
}

}  // namespace
}  // namespace sortie::engine
