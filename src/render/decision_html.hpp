#pragma once

#include <string>

#include "engine/answer.hpp"

namespace sortie::render {

// The decision as a picture: one page that needs no script, no other file and no network.
std::string decision_html(const System& system, const engine::Answer& answer);

}  // namespace sortie::render
