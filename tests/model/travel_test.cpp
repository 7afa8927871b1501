#include <gtest/gtest.h>

#include <algorithm>

#include "model/random.hpp"
#include "support/town.hpp"

namespace sortie::test {
namespace {

Location scattered(RandomStream& random, double width_km) {
  const double east = width_km * (random.uniform() - 0.5);
  return at(east, width_km * (random.uniform() - 0.5));
}

// Points at 0 and 4 km, with the given times east and west.
Roads two_points(Seconds east, Seconds west) { return {{at(0), at(4)}, {{}, east, west, {}}, 60}; }

TEST(NearestPoint, AgreesWithAFullSearchOnAndOffItsGrid) {
  RandomStream random(1, Purpose::kTest);
  for (const double width_km : {0.0, 0.5, 30.0, 2000.0}) {
    IndexedVector<PointIndex, Location> points;
    for (int i = 0; i < 150; ++i)
      points.add(scattered(random, i % 2 == 0 ? width_km : width_km / 9));
    const NearestPoint nearest(points);
    for (int i = 0; i < 2000; ++i) {
      const Location place = scattered(random, 1.5 * width_km + 1);
      const auto km = [&](const Location& point) { return distance_km(place, point); };
      ASSERT_EQ(nearest.to(place).value(),
                std::ranges::min_element(points, {}, km) - points.begin());
    }
  }
}

TEST(Roads, AreExactAtTheirPointsInEachDirection) {
  const Roads roads = two_points(Seconds(612.3), Seconds(100.1));
  EXPECT_EQ(roads.between(at(0), at(4)), Seconds(612.3));
  EXPECT_EQ(roads.between(at(4), at(0)), Seconds(100.1));
  EXPECT_EQ(roads.between(at(4), at(4)), Seconds{});
}

TEST(Roads, KeepTheDetourAndCorrectTheStraightLine) {
  const Roads roads = two_points(Seconds(600), Seconds(600));
  EXPECT_NEAR(roads.between(at(-1), at(4)).value(), 660, 0.01);
  EXPECT_NEAR(roads.between(at(1.9), at(2.1)).value(), 600 - 240 + 12, 0.01);
  EXPECT_NEAR(roads.between(at(-1), at(1)).value(), 120, 0.01);
}

TEST(Roads, ScaleARouteThatBeatsTheLocalSpeed) {
  EXPECT_NEAR(two_points(Seconds(120), {}).between(at(1.9), at(2.1)).value(), 6, 0.01);
}

TEST(Roads, MakeAMissingRouteALastResort) {
  Travel travel;
  travel.set_matrix(std::make_shared<Roads>(two_points(Seconds::infinite(), kHour)));

  EXPECT_FALSE(travel.has_route(at(1), at(3)));
  EXPECT_TRUE(travel.has_route(at(3), at(1)));
  EXPECT_EQ(travel.free_flow(at(0), at(4)), 7 * kHour);
}

TEST(Traffic, RepeatsWeeklyAndLaterPeriodsPrevail) {
  Traffic traffic;
  traffic.set_speed_factor(kWeek - kHour, kWeek + 2 * kHour, 2);
  traffic.set_speed_factor(kHour, 3 * kHour, 0.5);
  EXPECT_EQ(traffic.slowness(Seconds(-1)), 0.5);
  EXPECT_EQ(traffic.slowness(kHour - Seconds(0.1)), 0.5);
  EXPECT_EQ(traffic.slowness(5 * kWeek + kHour), 2);
  EXPECT_EQ(traffic.slowness(3 * kHour), 1);
}

}  // namespace
}  // namespace sortie::test
