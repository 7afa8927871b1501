#include "formats/state_reader.hpp"

#include <gmock/gmock.h>

#include "formats/samples.hpp"
#include "formats/state_writer.hpp"
#include "model/scenario.hpp"
#include "support/states.hpp"
#include "support/town.hpp"

namespace sortie::formats {
namespace {

using test::error_of;
using test::replaced;
using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;

constexpr std::string_view kStateText = R"({
  "time": "2026-03-06T18:00:00.1+01:00", "event": {"kind": "call", "call": "C2"},
  "units": [
    {"id": "U1", "status": "at_station", "station": "Harbour"},
    {"id": "U2", "type": "BLS", "status": "to_hospital", "lat": 45.02, "lon": 10.03,
     "since": "2026-03-06T16:50:00.1Z",
     "job": {"type": "low", "lat": 45.04, "lon": 10.05, "hospital": "South"}},
    {"id": "U3", "status": "out_of_service"}],
  "calls": [
    {"id": "C1", "type": "high", "lat": 45.06, "lon": 10.07, "received": "2026-03-06T17:55:00.1+01:00"},
    {"id": "C2", "type": "low", "lat": 45.08, "lon": 10.09}]})";

const System& two_stations() {
  static const System kSystem = test::SystemFiles().load();
  return kSystem;
}

LoadedState state_with(std::string_view from, std::string_view to) {
  return parse_state(two_stations(), replaced(kStateText, from, to), "state.json");
}

TEST(StateReader, ReadsUnitsCallsAndTimes) {
  const LoadedState loaded = state_with("", "");
  const State& state = loaded.state;
  EXPECT_THAT(loaded.warnings, ElementsAre());
  EXPECT_NEAR(state.now.value(), (4 * kDay + 18 * kHour).value() + 0.1, 1e-6);
  EXPECT_EQ(std::get<CallEvent>(state.event).call, CallIndex(1));
  ASSERT_EQ(state.units.size(), 2U);
  EXPECT_EQ(state.units.front().position, two_stations().stations.front().location);
  EXPECT_EQ(state.units.front().type, UnitTypeIndex(1));
  EXPECT_EQ(state.units.front().home, StationIndex(1));
  EXPECT_EQ(state.now - state.units.back().since, 10 * kMinute);
  EXPECT_EQ(state.units.back().job.hospital, HospitalIndex(1));
  EXPECT_TRUE(is_overdue(two_stations(), state.calls.front(), state.now));
  EXPECT_EQ(state.calls.back().received, state.now);
}

TEST(StateReader, TakesNumericIdsQuotedNumbersAndAnyCaseOfKeyword) {
  const State state = state_with(R"("U2", "type": "BLS", "status": "to_hospital", "lat": 45.02)",
                                 R"(902, "type": "bls", "Status": "TO HOSPITAL", "lat": "45.02")")
                          .state;
  EXPECT_EQ(state.units.front().id, "902");
  EXPECT_EQ(state.units.front().status, UnitStatus::kToHospital);
  EXPECT_EQ(state.units.front().position, Location::from_degrees(45.02, 10.03));
}

TEST(StateReader, AUnitThatIsLeftOutStillTakesItsPlaceAtAStation) {
  const auto held_with = [](const std::string& records) {
    return state_with(R"({"id": "U3", "status": "out_of_service"})", records).state.held_places;
  };
  const std::string bad = R"({"id": "U3", "type": "?", "status": "at_station", "station": "Hill"})";
  EXPECT_THAT(held_with(bad), ElementsAre(StationIndex(1)));
  EXPECT_THAT(held_with(bad + "," + bad), ElementsAre(StationIndex(1)));
  EXPECT_THAT(held_with(replaced(bad, "at_station", "out_of_service")), ElementsAre());
  EXPECT_THAT(held_with(replaced(bad, "U3", "U1")), ElementsAre());
}

TEST(StateReader, ABadUnitIsLeftOutWithAWarningThatNamesIt) {
  const std::vector<std::array<std::string, 3>> mistakes{
      {"to_hospital", "to_hosptial", R"(Did you mean "to_hospital"?)"},
      {"BLS", "Helicopter", "Use one of BLS, ALS"},
      {R"(45.02, "lon": 10.03)", R"(0, "lon": 0)", "no fix"},
      {R"(45.02, "lon": 10.03)", R"(10.03, "lon": 45.02)", "swapped"},
      {"45.02", "-45.02", "sign"},
      {"45.02", "49", "km from the middle"},
      {"45.02", "NaN", R"(found "NaN")"},
      {"45.02", "null", "units[1].lat: missing"},
      {"South", "Suoth", R"(Did you mean "South"?)"}};
  for (const auto& [from, to, cure] : mistakes) {
    const LoadedState loaded = state_with(from, to);
    EXPECT_EQ(loaded.state.units.size(), 1U) << to;
    EXPECT_THAT(loaded.warnings, ElementsAre(AllOf(HasSubstr("U2 is left out"), HasSubstr(cure))));
  }
}

TEST(StateReader, AGuessedCodePageIsMentioned) {
  const LoadedState loaded = state_with("U2", "S\xE3o 2");
  EXPECT_EQ(loaded.state.units.front().id, "S\xC3\xA3o 2");
  EXPECT_THAT(loaded.warnings, ElementsAre(HasSubstr("Windows-1252")));
}

TEST(StateReader, ARecordThatIsNoObjectIsLeftOut) {
  EXPECT_THAT(state_with(R"({"id": "U3", "status": "out_of_service"})", "7").warnings,
              ElementsAre(HasSubstr("units[2]: found 7")));
}

TEST(StateReader, ARepeatedUnitCountsOnce) {
  const LoadedState loaded = state_with(R"("U3", "status": "out_of_service")",
                                        R"("U1", "status": "at_station", "station": "Hill")");
  EXPECT_EQ(loaded.state.units.size(), 2U);
  EXPECT_THAT(loaded.warnings, ElementsAre(HasSubstr("U1 is left out as a repeat")));
}

TEST(StateReader, AUnitListedAsBothFreeAndBusyGetsNoOrder) {
  EXPECT_TRUE(state_with("U2", "U1").state.units.empty());
}

TEST(StateReader, TheEventKeepsItsCallWhenAnEarlierOneIsLeftOut) {
  const State state = state_with("high", "hihg").state;
  ASSERT_EQ(state.calls.size(), 1U);
  EXPECT_EQ(state.calls[std::get<CallEvent>(state.event).call].id, "C2");
}

TEST(StateReader, ATimeSlightlyAheadIsNow) {
  const LoadedState loaded = state_with("17:55:00", "18:00:20");
  EXPECT_EQ(loaded.state.calls.front().received, loaded.state.now);
  EXPECT_THAT(loaded.warnings, ElementsAre());
}

TEST(StateReader, AFreedUnitReportedAtAStationIsFreeWhereItIs) {
  const State state = state_with(R"("call", "call": "C2")", R"("unit_free", "unit": "U1")").state;
  const Unit& unit = state.units[std::get<UnitFreeEvent>(state.event).unit];
  EXPECT_EQ(unit.status, UnitStatus::kFree);
  EXPECT_EQ(unit.position, two_stations().stations.front().location);
}

TEST(StateReader, WhatConcernsTheEventIsFatal) {
  const std::vector<std::array<std::string, 4>> mistakes{
      {R"("call": "C2")", R"("call": "C22")", "event.call", R"(Did you mean "C2"?)"},
      {"45.08", "0", "calls[1]", "km from the middle"},
      {R"("call", "call": "C2")", R"("unit_free", "unit": "U2")", "units[1].status", "to_hospital"},
      {R"("call", "call": "C2")", R"("unit_free", "unit": "U3")", "units[2].status", "out_of"},
      {R"("kind": "call")", R"("kind": "cal")", "event.kind", R"(Did you mean "call"?)"},
      {"2026-03-06T18", "06/03/2026 18", "time", "ISO 8601"},
      {R"("units")", R"("unitz")", "units", R"(Is "unitz" meant)"}};
  for (const auto& mistake : mistakes) {
    const InputError error = error_of([&] { state_with(mistake[0], mistake[1]); });
    EXPECT_EQ(error.path(), mistake[2]);
    EXPECT_THAT(error.what(), AllOf(HasSubstr("state.json: "), HasSubstr(mistake[3])));
  }
}

TEST(StateReader, TooManyUnitsAreRefused) {
  std::string many = R"("units": [)";
  for (int i = 0; i < 2000; ++i) many += "{},";
  EXPECT_THAT(error_of([&] { state_with(R"("units": [)", many); }).what(),
              HasSubstr("limit of 2000"));
}

void expect_same_unit(const System& system, const State& written, const State& read, UnitIndex u) {
  EXPECT_EQ(read.units[u].status, written.units[u].status);
  EXPECT_EQ(read.units[u].home, written.units[u].home);
  const Release before = expected_release(system, written, written.units[u]);
  const Release after = expected_release(system, read, read.units[u]);
  EXPECT_NEAR(after.time.value(), before.time.value(), 1e-3);
  EXPECT_LT(distance_km(after.place, before.place), 1e-6);
}

TEST(StateWriter, RandomStatesReadBack) {
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    SCOPED_TRACE(seed);
    const test::Town town = test::random_town(seed);
    const State read = parse_state(town.system, state_json(town.system, town.state), "it").state;
    EXPECT_EQ(read.event.index(), town.state.event.index());
    ASSERT_EQ(read.units.size(), town.state.units.size());
    ASSERT_EQ(read.calls.size(), town.state.calls.size());
    for (const UnitIndex u : read.units.indices())
      expect_same_unit(town.system, town.state, read, u);
    for (const CallIndex c : read.calls.indices()) {
      EXPECT_EQ(read.calls[c].type, town.state.calls[c].type);
      EXPECT_NEAR(read.calls[c].received.value(), town.state.calls[c].received.value(), 1e-5);
    }
  }
}

TEST(StateReader, AUnitBesideItsStationIsStillTurningOutUnlessItsRecordSaysOtherwise) {
  test::Town town;
  town.system.travel.turnout = kMinute;
  Unit& unit = town.state.units[town.add_unit(test::Town::kBls, town.add_station(test::at(0)))];
  unit.status = UnitStatus::kToScene;
  unit.since = town.state.now - Seconds(20);
  unit.job = {test::Town::kLow, test::at(3), {}};
  const auto turns_out = [&](std::string_view field) {
    const std::string text =
        replaced(state_json(town.system, town.state), R"("turns_out": false,)", field);
    return parse_state(town.system, text, "state").state.units.front().turns_out;
  };
  EXPECT_TRUE(turns_out(""));
  EXPECT_FALSE(turns_out(R"("turns_out": "no",)"));
  unit.position = test::at(0.5);
  EXPECT_FALSE(turns_out(""));
}

}  // namespace
}  // namespace sortie::formats
