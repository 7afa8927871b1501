#pragma once

#include <string>

#include "render/picture/scene.hpp"

namespace sortie::render {

// A close-up where that helps, the whole area, and their legend.
std::string maps_html(const Scene& scene);

}  // namespace sortie::render
