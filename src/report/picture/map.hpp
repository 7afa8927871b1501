#pragma once

#include <string>

#include "report/picture/scene.hpp"

namespace sortie::report {

// A close-up where that helps, the whole area, and their legend.
std::string maps_html(const Scene& scene);

}  // namespace sortie::report
