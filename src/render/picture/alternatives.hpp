#pragma once

#include <string>

#include "engine/answer.hpp"

namespace sortie::render {

// The alternatives as a table with a chart in it, or why there are none.
std::string alternatives_html(const System& system, const engine::Answer& answer);

}  // namespace sortie::render
