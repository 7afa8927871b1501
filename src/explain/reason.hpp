#pragma once

#include <string>

#include "model/decision.hpp"

namespace sortie::explain {

// What happens next and why it is not the obvious thing, in a few short sentences. It states facts
// of the state, and speaks of expected effects only where the decision scored alternatives.
std::string reason_for(const System& system, const State& state, const Decision& decision);

}  // namespace sortie::explain
