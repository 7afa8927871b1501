#pragma once

#include <cstdint>

#include "lp/problem.hpp"

// Programs whose answers follow from another's, but which send a solver along a different path.
namespace sortie::test {

// The rows and columns in a random order, and each multiplied by a random factor of either sign
// within `decades` powers of ten of one. The optimum is the same.
lp::Problem disguised(const lp::Problem& problem, std::uint64_t seed, double decades);

// The dual, as a minimisation. Its optimum is minus the original's, and it is unbounded or
// infeasible if the original is infeasible.
lp::Problem dual_of(const lp::Problem& problem);

// With a row that keeps the objective at or below `limit`.
lp::Problem with_objective_limit(const lp::Problem& problem, double limit);

}  // namespace sortie::test
