#pragma once

#include <vector>

#include "lp/scaled_program.hpp"

namespace sortie::lp {

// A first basis in which columns replace as many as they can of the equations' logicals, which
// would each take a pivot to leave. It is triangular, and so nonsingular. Only columns with no cost
// are used, so the duals stay at zero and the dual method starts no further from dual feasibility.
std::vector<Variable> crash_basis(const ScaledProgram& program);

}  // namespace sortie::lp
