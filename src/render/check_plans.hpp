#pragma once

#include <string>

#include "model/system.hpp"
#include "text/findings.hpp"
#include "text/json.hpp"

// What `sortie check` says of diversion and response plans.
namespace sortie::render {

// These add nothing for a system that uses neither.
void add_plans_json(const System& system, Json& summary);
std::string plans_text(const System& system);

// Warns of each response plan that the system's fleet, if it lists one, cannot fill.
void doubt_plans(const System& system, Findings& findings);

}  // namespace sortie::render
