#pragma once

#include <cstddef>

#include "base/deadline.hpp"
#include "lp/problem.hpp"
#include "lp/status.hpp"

namespace sortie::lp {

struct IntegerSolution {
  // Infeasible if no integer point costs less than the cutoff; unbounded if the relaxation is.
  Status status = Status::kInfeasible;
  double objective = kInfinity;
  IndexedVector<ColumnIndex, double> values;  // Empty unless optimal.
  std::size_t nodes = 0;                      // The relaxations solved.
};

// The cheapest point that is whole in the problem's integer columns, proven to a relative gap of
// 1e-7 by depth-first branch and bound. Only points that beat `cutoff` by that gap are sought: pass
// the cost of a known solution, or kInfinity. Throws DeadlineExpired or NumericalError.
IntegerSolution solve_integer(const Problem& problem, double cutoff = kInfinity,
                              const Deadline& deadline = {});

}  // namespace sortie::lp
