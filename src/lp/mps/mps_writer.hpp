#pragma once

#include <ostream>
#include <string_view>

#include "lp/problem.hpp"

namespace sortie::lp {

// Writes free MPS in which every coefficient reads back exactly. Rows are named R0, R1, … and
// columns C0, C1, …
void write_mps(std::ostream& out, const Problem& problem, std::string_view name);

}  // namespace sortie::lp
