#include "solve/itinerary/road_drives.hpp"

#include <gtest/gtest.h>

#include "model/random.hpp"
#include "solve/itinerary/geometry.hpp"
#include "support/town.hpp"

namespace sortie::test {
namespace {

TEST(RoadDrives, RangeHoldsTheDriveAtEveryMomentOfIt) {
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    Town town = random_town(seed);
    add_random_travel(town, seed);
    if (town.system.travel.is_straight()) continue;
    RandomStream random(seed, Purpose::kScenario);
    const itinerary::Geometry geometry(town.system);
    itinerary::RoadDrives drives(town.system.travel, geometry.station_sites());
    drives.add_scene(town.system.travel.site(at(14 * random.uniform(), 5)),
                     town.system.travel.turnout.value());
    // From a station, one way has no length.
    const itinerary::ReleasePoint release_point = geometry.release_point(
        geometry.spot(seed % 2 == 0 ? at(3, 3) : town.system.stations.front().location));
    const itinerary::StationTrips& trips = release_point.trips();
    for (double least = 0; least < 1500; least += 150) {
      const itinerary::DriveRange range = drives.range(trips, least, least + 200, 0);
      for (double driven = least; driven <= least + 200; driven += 5) {
        const double drive =
            driven > 0 ? drives.approach(trips, driven, 0) : drives.direct(trips.origin, 0);
        ASSERT_GE(drive, range.least - 1e-9) << "seed " << seed;
        ASSERT_LE(drive, range.most + 1e-9) << "seed " << seed;
      }
    }
  }
}

}  // namespace
}  // namespace sortie::test
