#pragma once

#include <string>

#include "model/system.hpp"
#include "text/json.hpp"

namespace sortie::render {

// The system's travel model, as `check` shows it.
Json travel_json(const System& system);
std::string travel_text(const System& system);

}  // namespace sortie::render
