#include "explain/coverage.hpp"

#include <algorithm>
#include <vector>

namespace sortie::explain {

double calls_covered(const System& system, Seconds now, const Location& post,
                     std::span<const Location> rivals) {
  const Travel& travel = system.travel;
  const Site own = travel.site(post);
  std::vector<Site> others;
  others.reserve(rivals.size());
  for (const Location& rival : rivals) others.push_back(travel.site(rival));
  const auto calls = system.demand.expected_calls_by_zone(now, now + kHour);
  double covered = 0;
  for (const ZoneIndex zone : calls.indices()) {
    if (calls[zone] <= 0) continue;
    const Site centre = travel.site(system.zones[zone].centre);
    const Seconds drive = travel.free_flow(own, centre);
    const auto sooner = std::ranges::find_if(
        others, [&](const Site& other) { return travel.free_flow(other, centre) <= drive; });
    if (sooner == others.end()) {
      covered += calls[zone];
    } else {
      // A rival that wins one zone wins most, so with it in front a zone takes few trips.
      std::rotate(others.begin(), sooner, sooner + 1);
    }
  }
  return covered;
}

}  // namespace sortie::explain
