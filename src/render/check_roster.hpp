#pragma once

#include <string>

#include "model/system.hpp"
#include "text/findings.hpp"
#include "text/json.hpp"

// What `sortie check` says of a roster.
namespace sortie::render {

// The fewest and the most units on duty, and when. The text is empty without a roster.
Json roster_json(const System& system);
std::string roster_text(const System& system);

// Warns of calls that nobody on duty can serve, and of breaks that cannot all begin in time.
void doubt_roster(const System& system, Findings& findings);

}  // namespace sortie::render
