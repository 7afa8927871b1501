#pragma once

#include <optional>

#include "render/picture/label_space.hpp"
#include "render/picture/scene.hpp"

namespace sortie::render {

// The part of the ground that a map shows, with north up.
struct View {
  // Text at this width is still readable when the map is shrunk to fit a phone.
  static constexpr double kWidth = 440;

  MapPoint centre;
  double pixels_per_km = 1;
  double height = kWidth;

  [[nodiscard]] Pixel pixel(const MapPoint& point) const;
  // Whether the pixel is on the map, or within `margin` of it.
  [[nodiscard]] bool shows(const Pixel& pixel, double margin = 0) const;
};

View whole_view(const Scene& scene);

// The chosen trip and what competes with it. None if nothing is chosen, or if it would show little
// that the whole view does not.
std::optional<View> close_view(const Scene& scene, const View& whole);

}  // namespace sortie::render
