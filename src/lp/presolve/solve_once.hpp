#pragma once

#include <cstddef>

#include "lp/simplex.hpp"

namespace sortie::lp {

struct Solved {
  Status status = Status::kInfeasible;
  Simplex simplex;             // On the whole program, as its own solve() left it.
  std::size_t iterations = 0;  // Those on the reduced program included.
};

// The fastest way to solve a program from nothing: presolve, solve what is left, and carry its
// basis back. The simplex then goes on from that basis on the whole program, most often with
// nothing to do, so the status and the solution never rest on presolve. Throws as Simplex::solve()
// does.
Solved solve_once(const Problem& problem, const Deadline& deadline = {});

}  // namespace sortie::lp
