#pragma once

#include <string>

#include "report/answer.hpp"

namespace sortie::report {

// The alternatives as a table with a chart in it, or why there are none.
std::string alternatives_html(const System& system, const Answer& answer);

}  // namespace sortie::report
