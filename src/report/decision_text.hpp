#pragma once

#include <string>

#include "report/answer.hpp"

namespace sortie::report {

// The orders, the reason and a short table of the best alternatives, for a terminal.
std::string decision_text(const System& system, const Answer& answer);

}  // namespace sortie::report
