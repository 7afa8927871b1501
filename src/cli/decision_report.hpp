#pragma once

#include "cli/arguments.hpp"
#include "engine/answer.hpp"

namespace sortie::cli {

// Writes the page that --report asks for, if any. It is for after the decision has been printed,
// so whatever goes wrong is only a warning: a caller might drop a decision that came with a
// failure.
void write_decision_report(const Arguments& arguments, const System& system,
                           const engine::Answer& answer);

}  // namespace sortie::cli
