#pragma once

#include <string>

#include "engine/answer.hpp"
#include "text/json.hpp"

// The live board. Its script does the layout, from the two documents below, which are private to
// it. Places in them are kilometres east and north, and times are seconds from the state's.
namespace sortie::render {

// It is the same for every system, and holds no text of a user's.
std::string board_page();

// The streets, which change only with the system and its closed roads.
Json board_ground(const System& system);

// All else. An answer with no units shows just the system.
Json board_view(const System& system, const engine::Answer& answer);

}  // namespace sortie::render
