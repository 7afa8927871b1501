#include "solve/cover/areas.hpp"

#include <algorithm>
#include <cmath>
#include <span>
#include <vector>

namespace sortie::cover {
namespace {

struct Source {
  ZoneIndex zone;
  MapPoint at;
  double calls = 0;
};

struct Group {
  std::span<Source> sources;
  double calls = 0;
  MapPoint mean;
  MapPoint scatter;  // Calls times squared distance from the mean, along each axis.

  explicit Group(std::span<Source> members) : sources(members) {
    for (const Source& source : sources) {
      calls += source.calls;
      mean.east += (source.at.east - mean.east) * (source.calls / calls);
      mean.north += (source.at.north - mean.north) * (source.calls / calls);
    }
    for (const auto& [zone, at, own_calls] : sources) {
      scatter.east += own_calls * (at.east - mean.east) * (at.east - mean.east);
      scatter.north += own_calls * (at.north - mean.north) * (at.north - mean.north);
    }
  }

  [[nodiscard]] double total_scatter() const { return scatter.east + scatter.north; }
};

// Again and again, cuts the most scattered group in two across its longer axis.
std::vector<Group> split(std::span<Source> sources, std::size_t most) {
  std::vector<Group> groups{Group(sources)};
  while (groups.size() < most) {
    Group& widest = *std::ranges::max_element(groups, {}, &Group::total_scatter);
    const auto axis =
        widest.scatter.east > widest.scatter.north ? &MapPoint::east : &MapPoint::north;
    const auto cut =
        std::stable_partition(widest.sources.begin(), widest.sources.end(),
                              [&](const Source& one) { return one.at.*axis < widest.mean.*axis; });
    if (cut == widest.sources.begin() || cut == widest.sources.end()) break;
    const Group beyond({cut, widest.sources.end()});
    widest = Group({widest.sources.begin(), cut});
    groups.push_back(beyond);
  }
  return groups;
}

}  // namespace

Areas group_zones(const System& system, std::size_t most) {
  const FlatMap map(system.stations.front().location);
  const auto calls = system.demand.expected_calls_by_zone({}, kWeek);
  std::vector<Source> sources;
  for (const ZoneIndex zone : calls.indices()) {
    if (calls[zone] > 0)
      sources.push_back({zone, map.project(system.zones[zone].centre), calls[zone]});
  }
  Areas grouped{.of_zone = IndexedVector<ZoneIndex, AreaIndex>(calls.size())};
  if (sources.empty()) return grouped;
  for (const Group& group : split(sources, most)) {
    double scatter = group.total_scatter();
    for (const Source& source : group.sources) {
      const double radius = system.zones[source.zone].radius_km;
      scatter += source.calls * radius * radius / 2;
      grouped.of_zone[source.zone] = AreaIndex(grouped.areas.size());
    }
    grouped.areas.add({system.travel.site(map.locate(group.mean)),
                       kHour * (std::sqrt(scatter / group.calls) / system.travel.speed_kmh)});
  }
  return grouped;
}

}  // namespace sortie::cover
