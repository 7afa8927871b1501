#include "formats/map_reader.hpp"

#include <fmt/format.h>

#include "base/stable_sort.hpp"
#include "streets/street_map.hpp"
#include "text/text.hpp"

namespace sortie::formats {
namespace {

// A map with fewer is prepared in a fraction of a second.
constexpr std::size_t kManyJunctions = 20'000;
constexpr double kElsewhereKm = 5;

struct FarPlace {
  std::string name;
  double km = 0;
};

// The farthest first.
template <typename Places, typename Member>
std::vector<FarPlace> far_places(const Streets& streets, std::string_view noun,
                                 const Places& places, Member location) {
  std::vector<FarPlace> far;
  for (const auto& place : places) {
    const double km = streets.km_to_street(place.*location);
    if (km > Streets::kFarKm) far.push_back({fmt::format("{} {}", noun, in_quotes(place.id)), km});
  }
  stably_sort(far, std::greater(), &FarPlace::km);
  return far;
}

std::string far_text(const std::vector<FarPlace>& far, std::size_t most_named) {
  std::string text;
  for (std::size_t i = 0; i < std::min(far.size(), most_named); ++i)
    text += fmt::format("{}{} is {:.1f} km", i > 0 ? ", " : "", far[i].name, far[i].km);
  text += " from the map's connected streets";
  if (far.size() > most_named)
    text += fmt::format(", and {} more over {:g} km", far.size() - most_named, Streets::kFarKm);
  return text;
}

void check_places(const System& system, const std::string& source_name, Findings& findings) {
  constexpr std::size_t kSitesNamed = 5;
  const Streets& streets = *system.travel.streets();
  const std::vector<FarPlace> stations =
      far_places(streets, "station", system.stations, &Station::location);
  const std::size_t half = system.stations.size() / 2;
  if (stations.size() > half && stations[half].km > kElsewhereKm) {
    throw InputError(
        fmt::format("{}: the map is of another place: {}. Use a map of the system's region",
                    source_name, far_text(stations, 1)));
  }
  const auto warn = [&](const std::vector<FarPlace>& far, std::size_t most_named) {
    if (far.empty()) return;
    findings.warnings.emplace_back(fmt::format("{}: {}. That stretch is timed as a straight line "
                                               "at travel.speed_kmh. Check the position, "
                                               "and that the map covers it",
                                               source_name, far_text(far, most_named)),
                                   "travel.map");
  };
  warn(stations, kSitesNamed);
  warn(far_places(streets, "hospital", system.hospitals, &Hospital::location), kSitesNamed);
  warn(far_places(streets, "zone", system.zones, &Zone::centre), 1);
}

}  // namespace

void use_map(osm::LoadedMap loaded, const std::string& source_name, System& system,
             Findings& findings) {
  using enum osm::LoadedMap::Source;
  if (loaded.source != kPrepared && loaded.map.network.graph.junctions.size() > kManyJunctions) {
    findings.warnings.emplace_back(
        fmt::format("{}: the map {}, which slows every start. Prepare it with `sortie roads`",
                    source_name,
                    loaded.source == kOpenStreetMap ? "is not prepared"
                                                    : "was prepared for other places or speeds"),
        "travel.map");
  }
  system.travel.set_streets(streets::make_streets(
      std::move(loaded.map.network), std::move(loaded.map.table), system.travel.speed_kmh));
  check_places(system, source_name, findings);
}

}  // namespace sortie::formats
