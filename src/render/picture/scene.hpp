#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/answer.hpp"
#include "render/street_sketch.hpp"

namespace sortie::render {

// How a kind of thing is drawn, and what the legend calls it.
struct Look {
  std::string_view symbol;  // An id in decision.html. A trip has none.
  std::string_view style;   // A class in decision.css.
  std::string meaning;
};

enum class Layer : std::uint8_t { kStation, kHospital, kUnit, kCall };

enum class Prominence : std::uint8_t {
  kPlain,
  kNoted,   // In the reason, a close alternative, a further order or an urgent call that waits.
  kChosen,  // The event, or part of the order that answers it.
};

struct Mark {
  Layer layer;
  std::size_t look;  // A position in Scene::looks.
  MapPoint at;
  std::string label;
  std::string detail;
  std::optional<MapPoint> heading;  // Where a moving unit is bound.
  Prominence prominence = Prominence::kPlain;
  bool is_event = false;
};

struct Trip {
  std::size_t look;
  std::size_t from;  // Positions in Scene::marks.
  std::size_t to;
  std::string label;
  Prominence prominence = Prominence::kPlain;
  Polyline route;  // Along the streets. Without one, a straight line joins the marks.
};

struct Heat {
  MapPoint at;
  double share = 0;  // Its expected calls, over those of the busiest place.
};

struct SceneStreets {
  const Streets* all;
  FlatMap map;                   // That of the scene's points.
  bool are_drawn_above = false;  // An earlier map of the page has the same view of them.
};

// What a map of a decision shows, at any scale. Its text is not yet escaped.
struct Scene {
  std::vector<Look> looks;
  std::vector<Mark> marks;
  std::vector<Trip> trips;  // The least important first.
  std::vector<Heat> heat;
  double heat_radius_km = 0;
  std::optional<SceneStreets> streets;
  std::vector<MapPoint> in_view;  // Places that every view takes in, with a mark or without.
};

// The smallest upright rectangle around some points.
struct Extent {
  MapPoint least;
  MapPoint most;

  explicit Extent(const MapPoint& first) : least(first), most(first) {}
  void add(const MapPoint& point);
  [[nodiscard]] double width() const { return most.east - least.east; }
  [[nodiscard]] double height() const { return most.north - least.north; }
  [[nodiscard]] MapPoint centre() const {
    return {least.east + width() / 2, least.north + height() / 2};
  }
};

// That on which a scene's points lie.
inline FlatMap scene_map(const System& system) { return FlatMap(system.stations.front().location); }

// Whether the best alternatives are drawn beside the order.
enum class Rivals : std::uint8_t { kShown, kLeftOut };

Scene compose_scene(const System& system, const engine::Answer& answer,
                    Rivals rivals = Rivals::kShown);

}  // namespace sortie::render
