#include "model/location.hpp"

#include <gtest/gtest.h>

#include <numbers>

namespace sortie {
namespace {

constexpr double kKmPerDegree = kEarthRadiusKm * std::numbers::pi / 180;

TEST(Location, DistanceIsTheGreatCircleNearAndFar) {
  for (const double degrees : {0.001, 1.0, 5.0, 6.0, 80.0}) {
    EXPECT_NEAR(distance_km(Location::from_degrees(0, 7), Location::from_degrees(degrees, 7)),
                degrees * kKmPerDegree, 1e-5);
  }
}

TEST(Location, TheDateLineIsNoObstacle) {
  const Location west = Location::from_degrees(0, 179.9);
  const Location east = Location::from_degrees(0, -179.9);
  EXPECT_NEAR(distance_km(west, east), 0.2 * kKmPerDegree, 1e-6);
  EXPECT_NEAR(std::abs(along(west, east, 0.5).longitude()), 180, 1e-9);
}

TEST(FlatMap, KeepsDistancesAndDirectionsAndCanBeUndone) {
  const FlatMap map(Location::from_degrees(53, -113));
  const Location place = map.locate({30, 40});
  EXPECT_NEAR(distance_km(map.locate({0, 0}), place), 50, 1e-3);
  EXPECT_GT(place.latitude(), 53);
  EXPECT_GT(place.longitude(), -113);
  EXPECT_NEAR(map.project(place).east, 30, 1e-9);
  EXPECT_NEAR(map.project(place).north, 40, 1e-9);
}

}  // namespace
}  // namespace sortie
