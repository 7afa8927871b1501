#pragma once

#include <string>

#include "engine/answer.hpp"

namespace sortie::render {

// The orders with their reasons, the calls that wait and the best alternatives, for a terminal.
std::string decision_text(const System& system, const engine::Answer& answer);

}  // namespace sortie::render
