#include "formats/system_reader.hpp"

#include <gmock/gmock.h>

#include "formats/samples.hpp"
#include "support/paths.hpp"

namespace sortie::formats {
namespace {

using test::kSystemText;
using test::replaced;
using test::SystemFiles;
using testing::ElementsAre;
using testing::HasSubstr;

Demand demand_of(std::string_view rows) { return SystemFiles(kSystemText, rows).load().demand; }

TEST(SystemReader, ReadsEveryField) {
  const System system = SystemFiles().load();
  const CallType& high = system.call_types[CallTypeIndex(1)];
  EXPECT_EQ(high.weight(), 4);
  EXPECT_EQ(high.target, Seconds(480));
  EXPECT_EQ(high.max_hold, Seconds(300));
  EXPECT_FALSE(high.is_served_by(UnitTypeIndex(0)));
  EXPECT_EQ(high.cost(UnitTypeIndex(1), Seconds(10)), Cost(100));
  EXPECT_EQ(high.transport_probability, 0.75);
  EXPECT_THAT(high.hospitals, ElementsAre(HospitalIndex(1)));
  EXPECT_EQ(high.scene.remaining(1), Seconds(300));
  EXPECT_EQ(high.scene.remaining(99), Seconds(1000));
  EXPECT_EQ(system.stations.front().capacity, 2U);
  EXPECT_EQ(system.stations.back().location, Location::from_degrees(45.1, 10.1));
  EXPECT_EQ(system.fleet.at(0).home, StationIndex(1));
  EXPECT_EQ(system.zones.front().radius_km, 2);
  EXPECT_EQ(system.travel.speed_kmh, 50);
  EXPECT_EQ(system.travel.mean_pace(), 1.5);
  EXPECT_NEAR(system.demand.calls_per_week(), 2 * 168, 1e-9);
}

TEST(SystemReader, ReadsLogNormalDurationsAndTheTimeToDispatch) {
  const std::string text = replaced(
      kSystemText, R"("exp_mean": 200, "exp_cap": 900})",
      R"("lognormal_mean": 700, "lognormal_sd": 350}, "dispatch_s": {"lognormal_mean": 90, "lognormal_sd": 0})");
  const CallType high = SystemFiles(text).load().call_types.back();
  EXPECT_EQ(high.scene.mean_remaining(), Seconds(800));
  EXPECT_NEAR(high.scene.lognormal.deviation().value(), 350, 1e-6);
  EXPECT_EQ(high.time_to_dispatch.remaining(3), Seconds(90));
}

TEST(SystemReader, ByDefaultEveryUnitAndHospitalTakesACall) {
  const CallType low = SystemFiles().load().call_types.front();
  EXPECT_EQ(low.cost(UnitTypeIndex(0), {}), Cost(0));
  EXPECT_EQ(low.cost(UnitTypeIndex(1), {}), Cost(0));
  EXPECT_EQ(low.hospitals.size(), 2U);
}

TEST(SystemReader, EachMistakeIsOneErrorWithItsPathAndCure) {
  const std::vector<std::array<std::string_view, 4>> mistakes{
      {R"("home": "Hill")", R"("home": "Hil")", "fleet[0].home", R"(Did you mean "Hill"?)"},
      {R"({"ALS": 60})", R"({"ASL": 60})", "call_types[1].mismatch_s.ASL", R"(mean "ALS"?)"},
      {R"(["South"])", "[]", "call_types[1].hospitals", "transport_probability to 0"},
      {R"("exp_cap")", R"("lognormal_sd")", "call_types[1].scene_s", "both exponential and"},
      {R"("exp_mean": 200, "exp_cap")", R"("lognormal_mean": 200, "lognormal_sd")",
       "call_types[1].scene_s.lognormal_sd", "over 2 times the mean"},
      {"0.75", "75", "call_types[1].transport_probability", "from 0 to 1"},
      {R"("capacity": 2)", R"("capacity": 1.5)", "stations[0].capacity", "whole number"},
      {R"("id": "North")", R"("id": "South")", "hospitals[1].id", "used twice"},
      {R"(45.1, "lon": 10.1)", R"(10.1, "lon": 45.1)", "stations[1]", "swapped"},
      {R"(45.1, "lon": 10.1)", R"(0, "lon": 0)", "stations[1]", "no fix"},
      {R"("weight": 4)", R"("weight": 4, "weight": 5)", "call_types[1].weight", "twice"},
      {"demand.csv", "absent.csv", "demand", "absent.csv"},
      {"sortie-system/1", "sortie-state/1", "format", "right file"}};
  for (const auto& [from, to, path, cure] : mistakes) {
    const Findings findings = SystemFiles(replaced(kSystemText, from, to)).findings();
    ASSERT_EQ(findings.errors.size(), 1U) << to;
    EXPECT_EQ(findings.errors[0].path(), path);
    EXPECT_THAT(findings.errors[0].what(), HasSubstr("system.json"));
    EXPECT_THAT(findings.errors[0].what(), HasSubstr(std::string(cure)));
  }
}

TEST(SystemReader, ListsEveryErrorInBothFiles) {
  const SystemFiles files(replaced(replaced(kSystemText, "0.75", "-1"), "480", "\"soon\""),
                          "Z2,low,mon,00:00,01:00,1\nZ2,low,tue,00:00,01:00,1\n"
                          "Z1,low,noday,00:00,01:00,1\nZ1,low,mon,00:00,01:00,0,5\n");
  std::vector<std::string> paths;
  for (const InputError& error : files.findings().errors) paths.push_back(error.path());
  EXPECT_THAT(paths, ElementsAre("call_types[1].target_s", "call_types[1].transport_probability",
                                 "line 2", "line 4", "line 5"));
}

TEST(SystemReader, WarnsOfAnUnknownFieldOnlyIfItLooksLikeATypo) {
  const SystemFiles files(replaced(kSystemText, R"("capacity")", R"("phone": 1, "capacty")"));
  EXPECT_THAT(files.findings().warning_messages(), ElementsAre(HasSubstr(R"(mean "capacity"?)")));
}

TEST(DemandReader, RowsAddUp) {
  const Demand demand = demand_of("Z1,low,*,08:00,10:00,1\nZ1,high,Friday,9:00,24:00,2\n");
  EXPECT_NEAR(demand.expected_calls(4 * kDay + 9 * kHour, 4 * kDay + 10 * kHour), 3, 1e-9);
  EXPECT_NEAR(demand.calls_per_week(), 7 * 2 + 15 * 2, 1e-9);
}

TEST(DemandReader, SundayNightRunsIntoMonday) {
  const Demand demand = demand_of("Z1,low,sun,22:00,03:00,1\n");
  EXPECT_NEAR(demand.expected_calls({}, kDay), 3, 1e-9);
  EXPECT_NEAR(demand.calls_per_week(), 5, 1e-9);
}

TEST(DemandReader, MidnightMayEndARowAs0000) {
  EXPECT_NEAR(demand_of("Z1,low,tue,23:00,00:00,1\nZ1,low,thu,00:00,00:00,1\n").calls_per_week(),
              25, 1e-9);
}

TEST(DemandReader, AnImpossibleTotalIsRefused) {
  EXPECT_THAT(test::error_of([] {
                demand_of("Z1,low,mon,00:00,01:00,1500\nZ1,high,mon,00:00,01:00,1500\n");
              }).what(),
              HasSubstr("3000 calls in the busiest hour"));
}

TEST(DemandReader, RioHasItsRecordedCallRate) {
  const auto path = test::data_path("cases/rio/system.json");
  if (!path) GTEST_SKIP() << "SORTIE_DATA is not set";
  // 229,488 calls in 104 weeks, with the high priority counted once as C and once as D.
  const System system = load_system(*path);
  double recorded = 0;
  for (const CallTypeIndex type : IndexRange<CallTypeIndex>(3)) {
    for (const double calls : system.demand.expected_calls_by_zone({}, kWeek, type)) {
      recorded += 104 * calls;
    }
  }
  EXPECT_NEAR(recorded, 229'488, 500);
}

}  // namespace
}  // namespace sortie::formats
