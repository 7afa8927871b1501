#include "render/board/map_json.hpp"

#include "render/board/board.hpp"
#include "render/board/thin_cover.hpp"
#include "render/picture/scene.hpp"
#include "text/text.hpp"

namespace sortie::render {
namespace {

Json point_json(const MapPoint& point) {
  Json pair = Json::array();
  for (const double km : {point.east, point.north}) pair.push(Json::rounded(km, 3));
  return pair;
}

Json points_json(const Polyline& points) {
  Json list = Json::array();
  for (const MapPoint& point : points) list.push(point_json(point));
  return list;
}

Json mark_json(const Scene& scene, const Mark& mark) {
  const Look& look = scene.looks[mark.look];
  Json json = Json::object();
  json.add("layer", static_cast<int>(mark.layer));
  json.add("symbol", look.symbol);
  json.add("style", look.style);
  json.add("id", printable(mark.label));
  json.add("detail", printable(mark.detail));
  json.add("at", point_json(mark.at));
  if (mark.heading) json.add("heading", point_json(*mark.heading));
  json.add("prominence", static_cast<int>(mark.prominence));
  json.add("isEvent", mark.is_event);
  return json;
}

Json trip_json(const Scene& scene, const Trip& trip) {
  constexpr double kToleranceKm = 0.005;
  const Polyline line = trip.route.empty()
                            ? Polyline{scene.marks[trip.from].at, scene.marks[trip.to].at}
                            : simplified(trip.route, kToleranceKm);
  Json json = Json::object();
  json.add("style", scene.looks[trip.look].style);
  json.add("line", points_json(line));
  return json;
}

Json areas_json(const explain::Situation& facts, const Scene& scene) {
  const FlatMap map = scene_map(facts.system());
  std::vector<Location> places;
  places.reserve(scene.heat.size());
  for (const Heat& heat : scene.heat) places.push_back(map.locate(heat.at));
  const std::vector<std::optional<CoverGap>> gaps = cover_gaps(facts, places);
  Json areas = Json::array();
  for (std::size_t i = 0; i < places.size(); ++i) {
    Json& area = areas.push(Json::object());
    area.add("at", point_json(scene.heat[i].at));
    area.add("demand", Json::rounded(scene.heat[i].share, 3));
    if (const std::optional<CoverGap>& gap = gaps[i]) {
      area.add("thinFor", printable(facts.system().call_types[gap->type].id));
      area.add("arrival", std::round(gap->arrival.value()));
    }
  }
  return areas;
}

}  // namespace

void add_board_map(const explain::Situation& facts, const engine::Answer& answer, Json& view) {
  const Scene scene = compose_scene(facts.system(), answer, Rivals::kLeftOut);
  Json& marks = view.add("marks", Json::array());
  for (const Mark& mark : scene.marks) marks.push(mark_json(scene, mark));
  Json& trips = view.add("trips", Json::array());
  for (const Trip& trip : scene.trips) trips.push(trip_json(scene, trip));
  view.add("areas", areas_json(facts, scene));
  view.add("areaRadius", scene.heat_radius_km);
}

Json board_ground(const System& system) {
  Json ground = Json::object();
  const Streets* streets = system.travel.streets();
  if (streets == nullptr) return ground;
  const FlatMap map = scene_map(system);
  Extent extent(MapPoint{});
  for (const Station& station : system.stations) extent.add(map.project(station.location));
  for (const Hospital& hospital : system.hospitals) extent.add(map.project(hospital.location));
  for (const Zone& zone : system.zones) extent.add(map.project(zone.centre));
  // Enough for a screen of any shape, and for zooming in a little.
  constexpr double kPixelsAcross = 2400;
  const double across_km = 1.6 * std::max({extent.width(), extent.height(), 3.0});
  const StreetSketch sketch = sketch_streets(
      *streets, map, {extent.centre(), across_km, across_km, across_km / kPixelsAcross});
  ground.add("credit", kStreetCredit);
  ground.add("centre", point_json(extent.centre()));
  ground.add("step", sketch.step_km);
  ground.add("closures", points_json(sketch.closures));
  Json& layers = ground.add("streets", Json::object());
  for (const StreetSketch::Layer& layer : sketch.layers) layers.add(layer.style, layer.path);
  return ground;
}

}  // namespace sortie::render
