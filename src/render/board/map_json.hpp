#pragma once

#include "engine/answer.hpp"
#include "explain/situation.hpp"
#include "text/json.hpp"

namespace sortie::render {

// Adds the decision's scene to a view: its marks and trips, and the cover of its areas. The units
// among the marks are in the state's order.
void add_board_map(const explain::Situation& facts, const engine::Answer& answer, Json& view);

}  // namespace sortie::render
