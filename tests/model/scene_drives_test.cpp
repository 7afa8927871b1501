#include "model/travel/scene_drives.hpp"

#include <gtest/gtest.h>

#include "model/random.hpp"
#include "model/travel/geometry.hpp"
#include "support/town.hpp"

namespace sortie::test {
namespace {

TEST(SceneDrives, LeastApproachBoundsTheDriveAtEveryMomentOfItsRange) {
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    Town town = random_town(seed);
    add_random_travel(town, seed);

    RandomStream random(seed, Purpose::kScenario);
    const Geometry geometry(town.system);
    SceneDrives drives(geometry, 1);
    drives.add_scene(geometry.spot(at(14 * random.uniform(), 5)),
                     town.system.travel.turnout.value());
    // From a station, one way has no length.
    const ReleasePoint release_point = geometry.release_point(
        geometry.spot(seed % 2 == 0 ? at(3, 3) : town.system.stations.front().location));

    for (double least = 0; least < 1500; least += 150) {
      const double bound = drives.least_approach(release_point, drives.direct(release_point, {}),
                                                 least, least + 200, {});
      for (double driven = least; driven <= least + 200; driven += 5) {
        const double drive = driven > 0 ? drives.approach(release_point, driven, {})
                                        : drives.direct(release_point, {});
        ASSERT_GE(drive, bound - 1e-9) << "seed " << seed;
      }
    }
  }
}

}  // namespace
}  // namespace sortie::test
