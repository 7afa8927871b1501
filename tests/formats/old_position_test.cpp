#include "formats/old_position.hpp"

#include <gtest/gtest.h>

#include "formats/samples.hpp"

namespace sortie::formats {
namespace {

class OldPosition : public testing::Test {
 protected:
  // Where a unit ends up that was seen `age` ago, and has had its status for `in_status`.
  Location reckoned(UnitStatus status, Seconds age, Seconds in_status = kDay) {
    unit.status = status;
    unit.position = seen;
    unit.since = kWeek - in_status;
    reckon_position(system, unit, age, kWeek);
    return unit.position;
  }

  System system = test::SystemFiles().load();
  Location seen = Location::from_degrees(45.3, 10.3);
  Location scene = Location::from_degrees(45.05, 10.05);
  Location station = system.stations.front().location;
  Location hospital = system.hospitals.front().location;
  Unit unit{.station = StationIndex(0), .job = {CallTypeIndex(0), scene, HospitalIndex(0)}};
};

TEST_F(OldPosition, IsBelievedForHalfAnHour) {
  EXPECT_EQ(reckoned(UnitStatus::kToStation, 30 * kMinute), seen);
}

TEST_F(OldPosition, AUnitDrivesOnToItsStation) {
  const Seconds drive = system.travel.expected(seen, station);
  EXPECT_NEAR(distance_km(reckoned(UnitStatus::kToStation, drive * 0.75), station),
              distance_km(seen, station) / 4, 0.01);
  EXPECT_EQ(unit.status, UnitStatus::kToStation);
  EXPECT_EQ(reckoned(UnitStatus::kToStation, kDay), station);
  EXPECT_EQ(unit.status, UnitStatus::kAtStation);
}

TEST_F(OldPosition, ABusyUnitDrivesNoLongerThanItHasHadItsStatus) {
  EXPECT_NEAR(distance_km(reckoned(UnitStatus::kToScene, kDay, 3 * kMinute), seen), 50.0 / 30,
              0.01);
  EXPECT_NEAR(distance_km(reckoned(UnitStatus::kToHospital, kDay, 3 * kMinute), scene), 50.0 / 30,
              0.01);
  EXPECT_EQ(reckoned(UnitStatus::kToScene, kDay), scene);
  EXPECT_EQ(unit.status, UnitStatus::kToScene);
}

TEST_F(OldPosition, AParkedUnitIsWhereItsStatusSays) {
  EXPECT_EQ(reckoned(UnitStatus::kAtStation, kDay), station);
  EXPECT_EQ(reckoned(UnitStatus::kOnScene, kDay), scene);
  EXPECT_EQ(reckoned(UnitStatus::kAtHospital, kDay), hospital);
}

TEST_F(OldPosition, AFreeUnitMayHaveStoodForHoursButNotForDays) {
  EXPECT_EQ(reckoned(UnitStatus::kFree, kDay), seen);
  unit.home = StationIndex(0);
  EXPECT_EQ(reckoned(UnitStatus::kFree, 2 * kHour), seen);
  EXPECT_EQ(reckoned(UnitStatus::kFree, kDay), station);
}

}  // namespace
}  // namespace sortie::formats
