#pragma once

#include <string>

#include "report/answer.hpp"

namespace sortie::report {

// The decision as a picture: one page that needs no script, no other file and no network.
std::string decision_html(const System& system, const Answer& answer);

}  // namespace sortie::report
