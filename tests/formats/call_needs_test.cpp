#include "formats/call_needs.hpp"

#include <gmock/gmock.h>

#include "formats/samples.hpp"
#include "formats/state_reader.hpp"
#include "formats/state_writer.hpp"
#include "model/diversion.hpp"
#include "support/states.hpp"

namespace sortie::formats {
namespace {

using test::replaced;
using testing::ElementsAre;
using testing::HasSubstr;

constexpr CallTypeIndex kCrash{0};
constexpr CallTypeIndex kLow{1};
constexpr CallTypeIndex kHigh{2};

std::string planned_text(std::string_view plan = R"(["high", "low", "low"])",
                         std::string_view diversion = "{}") {
  return replaced(test::kSystemText, R"("call_types": [)",
                  std::string(R"("diversion": )")
                      .append(diversion)
                      .append(R"(, "call_types": [{"id": "crash", "needs": )")
                      .append(plan)
                      .append("},"));
}

const System& planned_system() {
  static const System kSystem = test::SystemFiles(planned_text()).load();
  return kSystem;
}

constexpr std::string_view kCrashState = R"({
  "time": "2026-03-06T18:00", "event": {"kind": "call", "call": "C1"},
  "units": [{"id": "U1", "status": "to_scene", "lat": 45, "lon": 10, "since": "2026-03-06T17:58",
    "job": {"type": "low", "lat": 45.1, "lon": 10, "call": "C0", "received": "2026-03-06T17:55"}}],
  "calls": [{"id": "C1", "type": "crash", "lat": 45.1, "lon": 10}]})";

LoadedState crash_with(std::string_view from, std::string_view to) {
  return parse_state(planned_system(), replaced(kCrashState, from, to), "state.json");
}

LoadedState call_with(const std::string& members) {
  return crash_with(R"("crash")", R"("crash", )" + members);
}

std::vector<CallTypeIndex> waiting_types(const LoadedState& loaded) {
  std::vector<CallTypeIndex> types;
  for (const Call& need : loaded.state.calls) types.push_back(need.type);
  return types;
}

TEST(CallNeeds, ASystemMayNameLaterTypesInAPlan) {
  EXPECT_THAT(planned_system().call_types[kCrash].needs, ElementsAre(kLow, kLow, kHigh));
  EXPECT_TRUE(planned_system().is_only_a_plan(kCrash));
}

TEST(CallNeeds, ABadPlanIsAnErrorOfTheSystem) {
  for (const auto& [plan, cure] : {std::pair{"[]", "Name a call type for each unit"},
                                   std::pair{R"(["hgih"])", R"(Did you mean "high"?)"},
                                   std::pair{R"(["crash", "low"])", R"(Add "scene_s")"}}) {
    const Findings findings = test::SystemFiles(planned_text(plan)).findings();
    ASSERT_FALSE(findings.errors.empty()) << plan;
    EXPECT_THAT(findings.errors.front().what(), HasSubstr(cure));
  }
}

TEST(CallNeeds, DiversionIsAnObjectOrAFlag) {
  const auto files = [](std::string_view text) {
    return test::SystemFiles(planned_text(R"(["low"])", text));
  };
  EXPECT_EQ(files(R"({"min_gain_s": 90})").load().diversion.value().min_gain, Seconds(90));
  EXPECT_EQ(files("true").load().diversion.value().min_gain, Seconds(60));
  EXPECT_FALSE(files("false").load().diversion);
  EXPECT_EQ(files("60").findings().errors.size(), 1U);
}

TEST(CallNeeds, AWholePlanWaitsUnlessTheCallListsItsNeeds) {
  const LoadedState whole = crash_with("", "");
  EXPECT_THAT(whole.warnings, ElementsAre());
  EXPECT_THAT(waiting_types(whole), ElementsAre(kLow, kLow, kHigh));
  EXPECT_EQ(std::get<CallEvent>(whole.state.event).needs, 3U);
  for (const std::string list :
       {R"(["HIGH", "low"])", R"("high; low")", R"("high+low|")", R"("high\nlow")"})
    EXPECT_THAT(waiting_types(call_with(R"("needs": )" + list)), ElementsAre(kLow, kHigh)) << list;
  EXPECT_THAT(waiting_types(call_with(R"("needs": [])")), ElementsAre());
}

TEST(CallNeeds, AMarkInATypesOwnNameDoesNotSplitIt) {
  System system = planned_system();
  system.call_types[kHigh].id = "high, ALS+";
  const std::string text = replaced(kCrashState, R"("crash")", R"("crash", "needs": "high, ALS+")");
  EXPECT_THAT(waiting_types(parse_state(system, text, "state.json")), ElementsAre(kHigh));
}

TEST(CallNeeds, WithoutPlansAnEmptyListDoesNotRemoveTheCall) {
  const LoadedState loaded =
      parse_state(test::SystemFiles().load(),
                  replaced(kCrashState, R"("crash")", R"("low", "needs": [])"), "state.json");
  EXPECT_EQ(loaded.state.calls.size(), 1U);
  EXPECT_THAT(loaded.warnings, ElementsAre(HasSubstr("no response plan")));
}

TEST(CallNeeds, AfterABadListTheWholePlanWaits) {
  for (const std::string list : {R"(["low", "boat"])", R"(["crash"])", "{}"}) {
    const LoadedState loaded = call_with(R"("needs": )" + list);
    EXPECT_THAT(loaded.warnings, ElementsAre(HasSubstr("usual needs are taken to wait"))) << list;
    EXPECT_EQ(loaded.state.calls.size(), 3U);
  }
}

TEST(CallNeeds, AUnitMayBeRecalledOnlyFromAKnownCallThatHasLostNone) {
  const auto recallable = [](std::string_view from, std::string_view to) {
    return may_recall(planned_system(), crash_with(from, to).state.units.front());
  };
  EXPECT_TRUE(recallable("", ""));
  EXPECT_FALSE(recallable(R"("call": "C0")", R"("call": null)"));
  EXPECT_FALSE(recallable(R"("C0")", R"("C0", "reassigned": true)"));
  EXPECT_FALSE(recallable("2026-03-06T17:55", "2025-03-06T17:55"));
  EXPECT_FALSE(recallable("to_scene", "on_scene"));
}

TEST(CallNeeds, WhatOneRecordSaysOfACallHoldsForAllAndIsWrittenBack) {
  const State read = crash_with(R"("C0")", R"("C1", "reassigned": true, "attended_by": [7])").state;
  const System& system = planned_system();
  for (const State& state : {read, parse_state(system, state_json(system, read), "copy").state}) {
    ASSERT_EQ(state.calls.size(), 3U);
    EXPECT_EQ(state.calls.back().plan, kCrash);
    EXPECT_TRUE(state.calls.back().keeps_unit);
    EXPECT_THAT(state.calls.back().attended_by, ElementsAre("7", "U1"));
  }
}

TEST(CallNeeds, AJobOfAWholePlanIsTakenForOneOfItsNeeds) {
  const LoadedState loaded = crash_with(R"("type": "low")", R"("type": "crash")");
  EXPECT_EQ(loaded.state.units.front().job.type, kLow);
  EXPECT_THAT(loaded.warnings, ElementsAre(HasSubstr("Give the need's type")));
}

TEST(CallNeeds, TooManyInAllAreRefused) {
  std::string calls = R"("calls": [)";
  for (int number = 2; number < 668; ++number)
    calls += R"({"type": "crash", "lat": 45, "lon": 10, "id": )" + std::to_string(number) + "},";
  EXPECT_THAT(test::error_of([&] { crash_with(R"("calls": [)", calls); }).what(),
              HasSubstr("2001 needs"));
}

}  // namespace
}  // namespace sortie::formats
