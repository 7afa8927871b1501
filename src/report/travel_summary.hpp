#pragma once

#include <string>

#include "io/json.hpp"
#include "model/system.hpp"

namespace sortie::report {

// The system's travel model, as `check` shows it.
io::Json travel_json(const System& system);
std::string travel_text(const System& system);

}  // namespace sortie::report
