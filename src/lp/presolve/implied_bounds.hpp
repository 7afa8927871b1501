#pragma once

#include "base/deadline.hpp"
#include "lp/problem.hpp"

namespace sortie::lp {

// Narrows the columns' bounds to a little more than the rows allow. A column with both bounds
// finite needs no phase one in the dual method, and can be flipped in its ratio test. No feasible
// point reaches a new bound, so the optimal bases stay the same and there is nothing to undo.
void add_implied_bounds(Problem& problem, const Deadline& deadline);

}  // namespace sortie::lp
