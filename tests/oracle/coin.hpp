#pragma once

#include <filesystem>

#include "lp/problem.hpp"
#include "lp/status.hpp"

class ClpSimplex;

namespace sortie::test {

struct OracleAnswer {
  lp::Status status = lp::Status::kInfeasible;
  double objective = 0;  // With the offset. Meaningful only if optimal.
};

// The continuous relaxation. These functions print nothing, and throw if the solver gives up.
OracleAnswer solve_with_clp(const lp::Problem& problem);

// The program with its integer columns.
OracleAnswer solve_with_cbc(const lp::Problem& problem);

// An MPS file as COIN-OR's own reader understands it.
lp::Problem read_with_coin(const std::filesystem::path& file);

// Puts the relaxation into a silent model, for a caller that times the solve alone.
void load_into_clp(const lp::Problem& problem, ClpSimplex& model);

}  // namespace sortie::test
